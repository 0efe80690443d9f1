import { types } from '../../../runtime/values';
import { Failure } from '../../errors/failure';
import { openOptions, type AttributeChanges } from '../../provider/provider';
import type { Timestamp } from '../../provider/timestamp';
import { checkDescriptor, checkInteger, checkMode, MAX_UINT32 } from '../arguments/checks';
import type { Context } from '../context';
import { codedError, invalidType } from '../errors/coded-errors';
import type { CallBody } from '../forms';

/** Checks the arguments that follow the path or descriptor. A failure is reported once the file is found. */
type ChangeFrom = (
  context: Context,
  first: unknown,
  second: unknown,
  hasDescriptor: boolean,
) => AttributeChanges | Failure;

function byPath(syscall: string, follow: boolean, changeFrom: ChangeFrom): CallBody {
  return (context, pathArgument, first, second) => {
    const { provider } = context;
    const path = context.path(pathArgument);
    const changes = changeFrom(context, first, second, false);
    return () => {
      if (changes === NO_CHANGE) return;
      const outcome =
        changes instanceof Failure
          ? (provider.access(path, 0, follow) ?? changes)
          : provider.change(path, changes, follow);
      context.check(outcome, syscall, path);
    };
  };
}

function byDescriptor(syscall: string, changeFrom: ChangeFrom): CallBody {
  return (context, descriptor, first, second) => {
    const changes = changeFrom(context, first, second, true);
    const fd = checkDescriptor(descriptor);
    return () => {
      if (changes === NO_CHANGE) return;
      const file = context.file(fd, syscall);
      context.check(changes instanceof Failure ? changes : file.change(changes), syscall);
    };
  };
}

/** Succeeds without a look at the file. */
const NO_CHANGE: AttributeChanges = {};

const newMode: ChangeFrom = (_context, mode) => ({ mode: checkMode(mode, 'mode') });

const newOwner: ChangeFrom = (context, uid, gid) => {
  const owner = { uid: checkId(uid, 'uid'), gid: checkId(gid, 'gid') };
  return context.platform.libuv.ignoresOwnerChanges ? NO_CHANGE : { owner };
};

const newTimes: ChangeFrom = (context, atime, mtime, hasDescriptor) => {
  const seconds = [
    toUnixTimestamp(atime, hasDescriptor ? 'atime' : 'time'),
    toUnixTimestamp(mtime, hasDescriptor ? 'mtime' : 'time'),
  ];
  // From libuv 1.50, NaN leaves a time as it is, and infinity means now.
  if (context.libuv < 50 && !seconds.every(Number.isFinite)) return Failure.invalidArgument;
  if (seconds.every(Number.isNaN)) return NO_CHANGE;
  const [accessed, modified] = seconds.map((time) => {
    if (Number.isFinite(time)) return toSystemTime(context, time);
    return Number.isNaN(time) ? undefined : context.provider.configuration.fileTimeSource();
  });
  return { accessed, modified };
};

const chmodOfTarget = byPath('chmod', true, newMode);
const chmodOfLink = byPath('chmod', false, newMode);

export const chmod: CallBody = (context, path, mode) =>
  (context.platform.rules.chmodFollowsLink ? chmodOfTarget : chmodOfLink)(context, path, mode);
export const fchmod = byDescriptor('fchmod', newMode);
export const chown = byPath('chown', true, newOwner);
export const lchown = byPath('lchown', false, newOwner);
export const fchown = byDescriptor('fchown', newOwner);
export const utimes = byPath('utime', true, newTimes);
export const lutimes = byPath('lutime', false, newTimes);
export const futimes = byDescriptor('futime', newTimes);

/** Node opens the link itself and changes that, which only macOS can. */
export const lchmod: CallBody = (context, pathArgument, modeArgument) => {
  if (context.platform.constants.O_SYMLINK === undefined) {
    throw codedError(Error, 'ERR_METHOD_NOT_IMPLEMENTED', 'The lchmod() method is not implemented');
  }
  const path = context.path(pathArgument);
  const mode = checkMode(modeArgument, 'mode');
  return () => {
    const file = context.check(context.provider.open(path, LINK_FOR_WRITING, 0), 'open', path);
    try {
      context.check(file.change({ mode }), 'fchmod');
    } finally {
      file.close();
    }
  };
};

const LINK_FOR_WRITING = openOptions({ write: true, link: 'open' });

/** Seconds since 1970. A negative number means now. */
export function toUnixTimestamp(time: unknown, name = 'time'): number {
  if (typeof time === 'string' && !Number.isNaN(Number(time))) return Number(time);
  if (typeof time === 'number' && Number.isFinite(time)) return time < 0 ? Date.now() / 1000 : time;
  if (types.isDate(time)) return time.getTime() / 1000;
  throw invalidType(name, 'an instance of Date or an Time in seconds', time);
}

/** As libuv splits a double: the fraction is cut, not rounded, to a whole number of steps. */
export function toSystemTime({ libuv, platform }: Context, seconds: number): Timestamp {
  if (platform.libuv.convertTime) return platform.libuv.convertTime(Math.min(Math.max(seconds, -1e299), 1e299));
  const step = libuv >= 52 ? 1 : 1000;
  const whole = Math.trunc(seconds);
  const fraction = Math.trunc((seconds - whole) * 1e9);
  return BigInt(whole) * 1_000_000_000n + BigInt(fraction - (fraction % step));
}

function checkId(id: unknown, name: string): number | undefined {
  const value = checkInteger(id, name, -1, MAX_UINT32);
  return value === -1 || value === MAX_UINT32 ? undefined : value;
}
