import * as fs from 'node:fs';
import { Files, type FileSystem } from 'heapfs';
import { describeEachPlatform, useFileSystem } from 'heapfs/jest';

const disk: FileSystem = useFileSystem({ files: { 'a.txt': 'a' } });

describeEachPlatform('typed by @types/jest', () => {
  test('the fixture and the matchers', () => {
    fs.writeFileSync('b.txt', Files.readString(disk.getPath('a.txt')));
    expect(disk).toMatchTree({ 'a.txt': /a/, 'b.txt': expect.stringContaining('a') });
    // @ts-expect-error A path is required.
    expect(() => expect(disk).toHaveFile()).toThrow('path must be');
  });
});
