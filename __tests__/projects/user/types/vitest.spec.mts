import type { FileSystem } from 'heapfs';
import { fileSystemFixture } from 'heapfs/vitest';
import { expect, test as base } from 'vitest';

const test = base.extend<{ disk: FileSystem }>({ disk: fileSystemFixture({ files: { 'a.txt': 'a' } }) });

test('the fixture and the matchers are typed', async ({ disk }) => {
  expect(disk).toMatchTree({ 'a.txt': expect.stringContaining('a') });
  await expect(Promise.resolve(disk)).resolves.not.toHaveDirectory(disk.getPath('a.txt'));
  // @ts-expect-error A path is required.
  expect(() => expect(disk).toHaveFile()).toThrow('path must be');
  // @ts-expect-error Its `path` has the types of `node:path`, in every version of those.
  expect(() => disk.path.join(1)).toThrow();
});
