import { win32 } from '../../runtime/paths';
import type { NodePaths, WorkingDirectory } from './node-paths';

const DRIVE = /^[a-zA-Z]:/;
const DRIVE_ROOT = /^[a-zA-Z]:\\/;
const FULLY_QUALIFIED = /^(?:[a-zA-Z]:[\\/]|[\\/]{2}[^\\/]+[\\/]+[^\\/])/;
/** A drive and its names, with no `/`, NUL or surrogate, and no empty, `.` or `..` name. `resolve` leaves it as it is. */
const RESOLVED = /^[a-zA-Z]:(?:\\(?!\.\.?(?:\\|$))[^\\/\0\ud800-\udfff]+)+$/;
const NULL_DEVICE = /^\\\\[.?]\\nul\\?$/i;

export const LONGEST_PATH = 32_767;

/** A far longer path would overflow the stack of the regular expression. */
function isResolved(path: string): boolean {
  return path.length <= LONGEST_PATH && RESOLVED.test(path);
}

function resolve(workingDirectory: WorkingDirectory, paths: readonly string[]): string {
  // The last drive named decides whose working directory counts. Given one, `win32.resolve` never asks the host.
  const last = paths.findLast((path) => typeof path !== 'string' || DRIVE.test(path) || FULLY_QUALIFIED.test(path));
  if (typeof last !== 'string') return win32.resolve(workingDirectory(), ...paths);
  if (FULLY_QUALIFIED.test(last)) return win32.resolve(...paths);
  return win32.resolve(workingDirectory(`${last.slice(0, 2)}\\`), ...paths);
}

/**
 * Node resolves a path as text and sends it with the prefix `\\?\`, which switches off Win32's clean-up of
 * names. The prefix is left out here, as it is in Node's errors.
 */
function toSystemPath(path: string, workingDirectory: WorkingDirectory): string {
  if (isResolved(path) || path === '') return path;
  const anchored = anchor(path.replaceAll('/', '\\'), workingDirectory);
  if (isResolved(anchored)) return anchored;
  const resolved = resolve(workingDirectory, [path]);
  if (!resolved.startsWith('\\\\')) return resolved;
  if (NULL_DEVICE.test(resolved)) return '\\\\.\\nul';
  return resolved.replace(/^\\\\[?.]\\(?=[a-z]:\\)/i, '').replace(/^\\\\[?.]\\UNC\\/i, '\\\\');
}

/** Puts the working directory or its drive in front, which is all that most paths need. */
function anchor(path: string, workingDirectory: WorkingDirectory): string {
  if (DRIVE.test(path) || path.startsWith('\\\\')) return path;
  return path.startsWith('\\') ? workingDirectory().slice(0, 2) + path : `${workingDirectory()}\\${path}`;
}

export const windowsPaths: NodePaths = {
  module: win32,
  urlsHaveDrives: true,
  resolve,
  needsNoWork: isResolved,
  toSystemPath,
  toNamespacedPath: (path) => (DRIVE_ROOT.test(path) ? `\\\\?\\${path}` : win32.toNamespacedPath(path)),
  toLinkTarget(target, isJunction, link, workingDirectory) {
    if (isJunction) return toSystemPath(resolve(workingDirectory, [link, '..', target]), workingDirectory);
    const isAnchored = win32.isAbsolute(target) || DRIVE.test(target);
    return isAnchored ? toSystemPath(target, workingDirectory) : target.replaceAll('/', '\\');
  },
};
