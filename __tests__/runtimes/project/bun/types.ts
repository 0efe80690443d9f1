import { expect } from 'bun:test';
import { useFileSystem } from 'heapfs/bun';

const disk = useFileSystem({ files: { a: '' } });
expect(disk).toHaveFile('a');
// @ts-expect-error -- A path is needed.
expect(disk).toHaveFile(1);
