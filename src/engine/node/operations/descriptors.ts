import { Failure } from '../../errors/failure';
import { abandon, openOptions, type OpenFile } from '../../provider/provider';
import { once } from '../../provider/waiting';
import { checkDescriptor, checkInteger, checkMode } from '../arguments/checks';
import { checkFlags } from '../arguments/flags';
import type { Context } from '../context';
import type { CallBody } from '../forms';
import { NODE } from '../../../runtime/node-version';
import { warnOnce } from '../../../runtime/process';

const READ_WRITE = openOptions({ read: true, write: true });

export const open: CallBody<number> = (context, pathArgument, flags, modeArgument) => {
  const path = context.path(pathArgument);
  const options = checkFlags(flags, context.platform);
  const mode = checkMode(modeArgument, 'mode', 0o666);
  return () => context.state.descriptors.add(context.check(context.provider.open(path, options, mode), 'open', path));
};

export const close: CallBody<undefined> = (context, descriptor) => {
  const { descriptors } = context.state;
  const fd = checkDescriptor(descriptor);
  return () => {
    const file = once('release', () => {
      const released = context.file(fd, 'close');
      descriptors.remove(fd);
      return released;
    });
    return context.check<undefined>(descriptors.isInterrupted(file) ? abandon(file) : file.close(), 'close');
  };
};

function syncBody(syscall: string): CallBody {
  return (context, descriptor) => {
    const fd = checkDescriptor(descriptor);
    return () => context.check(context.file(fd, syscall).sync(), syscall);
  };
}

export const fsync = syncBody('fsync');
export const fdatasync = syncBody('fdatasync');

export const ftruncate: CallBody = (context, descriptor, length) => {
  const size = checkLength(length);
  const fd = checkDescriptor(descriptor);
  return () => context.check(context.file(fd, 'ftruncate').truncate(size), 'ftruncate');
};

export const truncate: CallBody = (context, pathArgument, length) => {
  if (typeof pathArgument === 'number' && NODE.truncateTakesDescriptor && context.form !== 'promise') {
    const advice = 'Please use fs.ftruncate with a file descriptor instead.';
    warnOnce(`Using fs.truncate with a file descriptor is deprecated. ${advice}`, 'DEP0081');
    return ftruncate(context, pathArgument, length);
  }
  // Only the callback form checks the length before it opens the file.
  if (context.form === 'callback') checkLength(length);
  const path = context.path(pathArgument);
  return () => {
    const file = context.check(context.provider.open(path, READ_WRITE, 0), 'open', path);
    usingFile(context, file, () => context.check(file.truncate(checkLength(length)), 'ftruncate'));
  };
};

/** Closes `file` after `action`. If both fail, the error of `action` is the one that is thrown. */
export function usingFile<T>(context: Context, file: OpenFile, action: () => T): T {
  let result: T;
  try {
    result = action();
  } catch (error) {
    abandon(file);
    throw error;
  }
  const closing = file.close();
  if (closing instanceof Failure) throw context.error(closing, 'close');
  return result;
}

export function checkLength(length: unknown = 0): number {
  return Math.max(0, checkInteger(length, 'len'));
}
