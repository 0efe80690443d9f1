import type { FileSystem } from '../engine/file-system/file-system';
import { Target, type Reach } from './target';
import type { Directories } from './usual-directories';

/** A target that takes every call for as long as it is one of the `takers`: that of a process, or of a drop-in. */
export class PlainTarget extends Target {
  /** A test with a file system of its own may use what this one started. */
  override readonly yields = true;

  constructor(
    readonly fileSystem: FileSystem,
    readonly directories: Directories,
    readonly reach: Reach,
  ) {
    super();
  }

  within<T>(action: () => T): T {
    return action();
  }

  used(): void {}

  note(): void {}
}
