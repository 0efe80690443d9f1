import type { Attributes } from '../provider/provider';

/** What tells a file from all others of its file system, whatever names it has. */
export function fileKeyOf({ device, inode }: Attributes): string {
  return `(dev=${device.toString(16)},ino=${inode})`;
}

/** For two files of one file system. */
export function areSameFile(a: Attributes, b: Attributes): boolean {
  return a.inode === b.inode && a.device === b.device;
}
