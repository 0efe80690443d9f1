// Translates Windows paths for a child process, which runs on the host.
import { realSystem } from '../../backends/host/real-system';
import type { View } from '../view';

const DRIVE = /^[a-z]:/i;

/** A path of a file that is only in memory stays as it is. */
export function toHostPath(view: View, path: string): string {
  if (!view.fileSystem) return view.mapping.toHost(path);
  const plain = withoutDrive(path);
  const isReal = view.fileSystem.memoryIfAny?.store.isOverlay && realSystem().fs.existsSync(plain);
  return isReal || !DRIVE.test(path) ? plain : path;
}

/** Only a word that starts with a drive is surely a path. */
export function toHostArgument(view: View, word: string): string {
  return /^[a-z]:[\\/]/i.test(word) ? toHostPath(view, word) : word;
}

/** The same names, with slashes. */
export function withoutDrive(path: string): string {
  return path.replace(DRIVE, '').replaceAll('\\', '/');
}
