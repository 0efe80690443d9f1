import mock, { restore } from 'heapfs/mock-fs';

const items: mock.DirectoryItems = { a: mock.file({ content: Buffer.from('a'), mtime: new Date(1) }), b: {} };
mock(
  { folder: mock.directory({ items }), link: mock.symlink({ path: 'a' }), real: mock.load('.') },
  { createTmp: false },
);
export const text: string = mock.bypass(() => mock.disk.toTree());
// @ts-expect-error A number is no content.
mock({ a: 1 });
restore();
