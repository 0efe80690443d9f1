import { Failure } from '../../errors/failure';
import { checkBoolean, checkInteger, checkObject, MAX_INT32, MAX_UINT32, type Options } from '../arguments/checks';
import { isUrl } from '../arguments/file-url';
import { checkPath, givenPath } from '../arguments/path-argument';
import type { Context } from '../context';
import { invalidValue } from '../errors/coded-errors';
import { refusal } from '../errors/system-error';
import { promiseOf, type CallBody } from '../forms';
import { NODE } from '../../../runtime/node-version';
import { warnOnce } from '../../../runtime/process';
import { removeTree, type Retries } from './removal';

interface RemoveOptions extends Retries {
  readonly recursive: boolean;
  readonly force: boolean;
}

export const rm: CallBody = (context, pathArgument, optionsArgument) => {
  const { form, provider, platform } = context;
  if (form === 'sync' && NODE.rmSyncIsNative) checkRemoveOptions(optionsArgument);
  const path = context.path(pathArgument);
  const options = checkRemoveOptions(optionsArgument);
  return () => {
    const looksFirst = form !== 'sync' || !options.force || !options.recursive;
    const found = looksFirst ? provider.stat(path, false) : undefined;
    if (found instanceof Failure) {
      if (!options.force || context.codeOf(found, 'lstat') !== 'ENOENT') throw context.error(found, 'lstat', path);
    } else if (found?.kind === 'directory' && !options.recursive) {
      const shown =
        form === 'sync' && NODE.rmSyncErrorKeepsUrl && isUrl(pathArgument)
          ? pathArgument
          : givenPath(pathArgument, platform);
      const info = { code: 'EISDIR', message: 'is a directory', path: shown, syscall: 'rm', errno: 21 };
      throw refusal('ERR_FS_EISDIR', 'Path is a directory', info);
    }
    return remove(context, path, options);
  };
};

export const rmdir: CallBody = (context, pathArgument, optionsArgument) => {
  const { form, provider } = context;
  const recursive = (optionsArgument as Options | null | undefined)?.recursive;
  if (form !== 'callback') checkPath(pathArgument, context.platform);
  if (!NODE.rmdirTakesRecursive && recursive !== undefined)
    throw invalidValue('options.recursive', recursive, 'is no longer supported');
  const path = context.path(pathArgument);
  const removeOne = (): unknown => context.check(provider.removeDirectory(path), 'rmdir', path);
  if (!NODE.rmdirTakesRecursive) {
    if (optionsArgument !== undefined) checkObject(optionsArgument, 'options');
    return removeOne;
  }
  const options = checkRemoveOptions(
    optionsArgument === undefined ? {} : { ...checkObject(optionsArgument, 'options'), force: false },
  );
  if (!options.recursive) return removeOne;

  const advice = 'Use fs.rm(path, { recursive: true }) instead';
  warnOnce(`In future versions of Node.js, fs.rmdir(path, { recursive: true }) will be removed. ${advice}`, 'DEP0147');
  return () => {
    const follow = form === 'promise';
    const { kind } = context.check(provider.stat(path, follow), follow ? 'stat' : 'lstat', path);
    return kind === 'directory' ? remove(context, path, options) : removeOne();
  };
};

/** Node needs several turns of the event loop for it, so it must not overtake the `open` of an earlier stream. */
function remove(context: Context, path: string, options: RemoveOptions): unknown {
  const step = (): void => removeTree(context, path, options);
  return context.form === 'sync' ? step() : promiseOf(step);
}

function checkRemoveOptions(value: unknown = {}): RemoveOptions {
  // Spread over the defaults, so an option that is present but undefined is an error, as in Node.
  const options = { recursive: false, force: false, retryDelay: 100, maxRetries: 0, ...checkObject(value, 'options') };
  if (NODE.rmChecksForceFirst) checkBoolean(options.force, 'options.force');
  checkBoolean(options.recursive, 'options.recursive');
  checkInteger(options.retryDelay, 'options.retryDelay', 0, MAX_INT32);
  checkInteger(options.maxRetries, 'options.maxRetries', 0, MAX_UINT32);
  checkBoolean(options.force, 'options.force');
  return options;
}
