/** Each entry must be the build for Node, and of one copy with the runner's. */
module.exports = ({ expect, disk, heapfs, memfs, provider }) => {
  expect(typeof globalThis.document).toBe('object');
  expect(disk).toBeInstanceOf(heapfs.FileSystem);
  expect(memfs.disk).toBeInstanceOf(heapfs.FileSystem);
  expect(provider.providerOf(disk).platform.name).toBe('win32');
  expect(heapfs.Files.isDirectory(heapfs.FileSystems.getDefault().getPath(__dirname))).toBe(true);
};
