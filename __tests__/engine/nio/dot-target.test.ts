import { Configuration, Files, newFileSystem } from '../../../src';

test('as in the JDK, a copy to missing/. misses its directory, although creating that file finds it taken', () => {
  const disk = newFileSystem(Configuration.unix(), { files: { a: 'x' } });
  const [source, target] = [disk.getPath('a'), disk.getPath('missing/.')];
  expect(() => Files.copy(source, target)).toThrow(expect.objectContaining({ name: 'NoSuchFileException' }));
  expect(() => Files.createFile(target)).toThrow(expect.objectContaining({ name: 'FileAlreadyExistsException' }));
});
