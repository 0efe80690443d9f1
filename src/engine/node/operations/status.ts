import { Failure } from '../../errors/failure';
import { checkDescriptor, checkModeBits, checkObject, checkSignal, type Options } from '../arguments/checks';
import { checkOptions } from '../arguments/encoding';
import type { Context } from '../context';
import { throwIfAborted } from '../errors/coded-errors';
import type { CallBody } from '../forms';
import { NODE } from '../../../runtime/node-version';
import { warnOnce } from '../../../runtime/process';
import { shownStatus } from '../shown-status';
import { toStats } from '../stats';

const NO_OPTIONS: Options = {};
/** heapfs has no limit on inodes, so `statfs` reports the most that 32 bits can count. */
const INODE_CAPACITY = 2 ** 32 - 1;

class StatFs<T> {
  declare type: T;
  declare bsize: T;
  declare frsize?: T;
  declare blocks: T;
  declare bfree: T;
  declare bavail: T;
  declare files: T;
  declare ffree: T;
}

function statBody(syscall: 'stat' | 'lstat'): CallBody {
  const follow = syscall === 'stat';
  return (context, pathArgument, optionsArgument) => {
    const { form } = context;
    const path = context.path(pathArgument);
    const takesSignal =
      form === 'callback' && follow ? NODE.statCallbackTakesSignal : form !== 'sync' && NODE.everyStatTakesSignal;
    const options = statOptions(context, optionsArgument, takesSignal);
    const signal = takesSignal ? checkSignal(options.signal) : undefined;
    const mayBeMissing =
      options.throwIfNoEntry === false && (form === 'sync' || (follow && NODE.asyncStatTakesThrowIfNoEntry));
    return () => {
      throwIfAborted(signal);
      const attributes = context.provider.stat(path, follow);
      if (!(attributes instanceof Failure))
        return toStats(shownStatus(context.platform.libuv, attributes), options.bigint);
      if (mayBeMissing && meansMissing(context, attributes, follow)) return undefined;
      throw context.error(attributes, syscall, path);
    };
  };
}

export const stat = statBody('stat');
export const lstat = statBody('lstat');

export const fstat: CallBody = (context, descriptor, optionsArgument) => {
  const fd = checkDescriptor(descriptor);
  const takesSignal = context.form !== 'sync' && NODE.everyStatTakesSignal;
  const options = statOptions(context, optionsArgument, takesSignal);
  const signal = takesSignal ? checkSignal(options.signal) : undefined;
  return () => {
    throwIfAborted(signal);
    return toStats(
      shownStatus(context.platform.libuv, context.check(context.file(fd, 'fstat').stat(), 'fstat')),
      options.bigint,
    );
  };
};

export const statfs: CallBody = (context, pathArgument, options) => {
  const path = context.path(pathArgument);
  const convert = statOptions(context, options, false).bigint === true ? BigInt : Number;
  return () => {
    const { blockSize, total, free, files } = context.check(context.provider.space(path), 'statfs', path);
    const result = new StatFs<number | bigint>();
    const { fileSystemType, countsInodes } = context.platform.presentation;
    result.type = convert(fileSystemType);
    result.bsize = convert(blockSize);
    if (NODE.statfsHasFragmentSize) result.frsize = result.bsize;
    result.blocks = convert(Math.floor(total / blockSize));
    result.bavail = result.bfree = convert(Math.floor(free / blockSize));
    result.files = convert(countsInodes ? INODE_CAPACITY : 0);
    result.ffree = convert(countsInodes ? INODE_CAPACITY - files : 0);
    return result;
  };
};

export const access: CallBody = (context, pathArgument, mode) => {
  const path = context.path(pathArgument);
  const wanted = checkModeBits(mode);
  const follow = context.platform.rules.accessFollowsLink;
  return () => context.check(context.provider.access(path, wanted, follow), 'access', path);
};

export function exists(context: Context, pathArgument: unknown): boolean {
  let path: string;
  try {
    path = context.path(pathArgument);
  } catch (error) {
    if (
      NODE.existsWarnsOfWrongTypes &&
      context.form === 'sync' &&
      (error as NodeJS.ErrnoException).code === 'ERR_INVALID_ARG_TYPE'
    ) {
      warnOnce('Passing invalid argument types to fs.existsSync is deprecated', 'DEP0187');
    }
    return false;
  }
  // Only the sync form makes sure that a link leads somewhere on every platform.
  return (
    context.provider.access(path, 0, context.form === 'sync' || context.platform.rules.accessFollowsLink) === undefined
  );
}

/** Node reads the fields of whatever it is given, so `null` is a plain `TypeError` where it does not check. */
function statOptions({ form }: Context, options: unknown, isChecked: boolean): Options {
  if (options === undefined) return NO_OPTIONS;
  if (isChecked && form === 'promise') return checkObject(options, 'options');
  if (isChecked) return typeof options === 'object' ? checkOptions(options) : NO_OPTIONS;
  if (options === null) throw new TypeError("Cannot read properties of null (reading 'bigint')");
  return options as Options;
}

function meansMissing(context: Context, failure: Failure, follow: boolean): boolean {
  const code = context.codeOf(failure, 'stat');
  return code === 'ENOENT' || (code === 'ENOTDIR' && follow && NODE.statTakesNotDirectoryAsMissing);
}
