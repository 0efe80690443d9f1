import { Failure } from '../../errors/failure';
import { once } from '../../provider/waiting';
import { checkOptions, encodeName } from '../arguments/encoding';
import { checkPath } from '../arguments/path-argument';
import type { Context } from '../context';
import { promiseOf, type CallBody } from '../forms';
import { NODE } from '../../../runtime/node-version';
import { warnOnce } from '../../../runtime/process';
import { rm } from './rm';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
const PLACEHOLDER = 'XXXXXX';

export const mkdtemp: CallBody<string | Buffer> = (context, prefixArgument, options) => {
  const { encoding } = checkOptions(options);
  const prefix = checkPath(prefixArgument, context.platform, 'prefix');
  if (prefix.endsWith('X')) {
    warnOnce('mkdtemp() templates ending with X are not portable. For details see: https://nodejs.org/api/fs.html');
  }
  return () => encodeName(createUnique(context, prefix), encoding);
};

export const mkdtempDisposable: CallBody = (context, prefix, options) => {
  const create = mkdtemp(context, prefix, options);
  return () => {
    // The step is not one that waits.
    const path = create() as string;
    const absolute = context.resolve(path);
    const removal = (): unknown => rm(context, absolute, { recursive: true, force: true })();
    if (context.form === 'sync') return { path, remove: removal, [Symbol.dispose]: removal };
    const remove = (): Promise<unknown> => promiseOf(removal);
    return { __proto__: null, path, remove, [Symbol.asyncDispose]: remove };
  };
};

function createUnique(context: Context, prefix: string): string {
  const { provider } = context;
  // An empty prefix loses one X of the template, which the system then refuses.
  if (prefix === '' && NODE.mkdtempRefusesEmptyPrefix) throw context.error('EINVAL', 'mkdtemp', PLACEHOLDER.slice(1));
  const randomLetter = (): string => LETTERS.charAt(provider.random.below(LETTERS.length));
  for (;;) {
    const path = prefix + once('name', () => PLACEHOLDER.replace(/X/g, randomLetter));
    const failure = provider.createDirectory(context.toSystemPath(path), 0o700);
    if (failure === undefined) return path;
    if (failure !== Failure.exists)
      throw context.error(failure, 'mkdtemp', context.form === 'sync' ? prefix + PLACEHOLDER : path);
  }
}
