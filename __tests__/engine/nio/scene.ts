import { Configuration, Files, newFileSystem, type FileTree, type Path } from '../../../src';

/** A new file system with these files in its working directory, and a short way to its paths. */
export function scene(files: FileTree = {}, configuration = Configuration.unix()) {
  const disk = newFileSystem(configuration, { files });
  return { disk, fs: disk.fs, at: (text: string) => disk.getPath(text) };
}

export const bytes = (text: string) => new Uint8Array(Buffer.from(text, 'latin1'));
export const text = (content: Uint8Array) => Buffer.from(content).toString('latin1');
export const texts = (paths: Iterable<Path>) => [...paths].map(String);
export const modeOf = (path: Path) => (Files.getAttribute(path, 'unix:mode') as number) & 0o7777;

/** The name of the error that `action` throws, or `'ok'`. */
export function nameOf(action: () => unknown): string {
  try {
    action();
    return 'ok';
  } catch (error) {
    return error.name;
  }
}

/** For `toThrow`: an error of exactly this class, with these fields. */
export const named = (name: string, fields = {}) => expect.objectContaining({ name, ...fields });
