import fs from 'node:fs';
import { posix } from 'node:path';

const MORE_HOPS_THAN_LINUX_FOLLOWS = 45;

/** Node's `process.cwd()` does not notice a move, and asking the kernel at each step would slow the run by a tenth. */
let knownDirectory;
const ownDirectory = () => (knownDirectory ??= fs.readlinkSync('/proc/self/cwd'));

/** Call it after whatever may have changed, moved or removed the working directory. */
export function forgetWorkingDirectory() {
  knownDirectory = undefined;
}

/**
 * Follows a path on the real disk before a step uses it, so that no step reaches outside the arena. `isDirect` says
 * that it has no `..` and no link in it, but for a last link that is not followed.
 * @param mayHaveLinks Whether a step has made one.
 */
export function trace(path, arena, mayHaveLinks) {
  const workingDirectory = ownDirectory().replace(/ \(deleted\)$/, '');
  const lexical = posix.resolve(workingDirectory, path);
  if (!`${lexical}/`.startsWith(`${arena}/`)) return { escapes: true };

  let place, depth, pending;
  const enter = (text, rest) => {
    const isAbsolute = text.startsWith('/');
    if (isAbsolute) [place, depth] = [arena, 0];
    pending = [...text.slice(isAbsolute ? arena.length : 0).split('/'), ...rest];
  };
  [place, depth] = ['.', workingDirectory.slice(arena.length).split('/').length - 1];
  enter(path, []);

  let isDirect = true;
  for (let hops = 0; pending.length > 0 && hops < MORE_HOPS_THAN_LINUX_FOLLOWS;) {
    const name = pending.shift();
    if (name === '' || name === '.') continue;
    const target = name === '..' || !mayHaveLinks ? undefined : targetOf(`${place}/${name}`);
    if (name === '..' || (target !== undefined && pending.length > 0)) isDirect = false;
    if (target === undefined) {
      place += `/${name}`;
      depth += name === '..' ? -1 : 1;
      if (depth < 0) return { escapes: true };
    } else {
      hops++;
      enter(target, pending);
    }
  }
  return { escapes: false, isDirect };
}

export function isWorkingDirectoryDeleted() {
  return ownDirectory().endsWith(' (deleted)');
}

export function hasLostItsName(fd) {
  return fs.readlinkSync(`/proc/self/fd/${fd}`).endsWith(' (deleted)');
}

function targetOf(path) {
  try {
    return fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ? fs.readlinkSync(path) : undefined;
  } catch {
    return undefined;
  }
}
