import { fileURLToPath } from 'node:url';
import { realSystem } from '../../../backends/host/real-system';
import type { FileSystem } from '../../../engine/file-system/file-system';
import { isUrl } from '../../../engine/node/arguments/file-url';
import { findCaller } from '../../../interception/callers';
import { warnOnce } from '../../../interception/escapes';
import { PlainTarget } from '../../../interception/plain-target';
import { changesDisk } from '../../../interception/real-disk';
import { DROP_IN_ADVICE } from '../../../interception/tripwire';
import type { Directories } from '../../../interception/usual-directories';
import { packageOf } from './early-modules';

/** Takes every call from one `mock()` to the next, or to `restore()`. */
export class MockTarget extends PlainTarget {
  constructor(fileSystem: FileSystem, directories: Directories) {
    super(fileSystem, directories, { overlay: false, passThrough: undefined, follow: [], onEscape: 'warn' });
  }

  /** No runner shows the notes of a drop-in, and the code under test may catch the error. */
  override note(paragraph?: string): void {
    if (paragraph?.includes(DROP_IN_ADVICE)) warnOnce('real function', paragraph);
  }

  /** A package may read its own files, as many do while they load, unless the test has put others there. */
  override leavesToHost(name: string, args: unknown[]): boolean {
    const [given] = args;
    const path = isUrl(given) && given.protocol === 'file:' ? fileURLToPath(given.href) : given;
    if (typeof path !== 'string' || !path.includes('node_modules') || changesDisk(name, args)) return false;
    const { file = '' } = findCaller();
    const folder = packageOf(file.startsWith('file:') ? fileURLToPath(file) : file);
    if (folder === undefined || !realSystem().path.normalize(path).startsWith(folder)) return false;
    return !this.fileSystem.fs.existsSync(path);
  }
}
