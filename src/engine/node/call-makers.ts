// The calls of `node:fs` that need nothing but their file system, by name. A module takes them all. A facade takes only
// those that a test uses, since making them all would be most of what a fixture costs.
import { promisify } from '../../runtime/values';
import { setImmediate } from '../../runtime/timers';
import { checkFunction } from './arguments/checks';
import { DESCRIPTOR_CALLS, PATH_CALLS } from './calls';
import type { ProcessState } from './context';
import { FileHandle } from './file-handle';
import { callbackForm, late, promiseForm, syncForm, type Call, type CallbackShape, type CallBody } from './forms';
import { glob, globIterator } from './glob/glob';
import { mkdtempDisposable } from './operations/mkdtemp';
import { openAsBlob, promisedBlob } from './operations/open-as-blob';
import { nativeRealpath } from './operations/realpath';
import { exists } from './operations/status';

/** Gives `undefined` for a call that the platform lacks. */
export type CallMaker = (state: ProcessState) => Call | undefined;

export type CallMakers = ReadonlyMap<string, CallMaker>;

const inSyncForm =
  (body: CallBody) =>
  ({ sync }: ProcessState): Call =>
    syncForm(sync, body);

const inCallbackForm =
  (body: CallBody, shape: CallbackShape) =>
  ({ callback }: ProcessState): Call =>
    callbackForm(callback, body, shape);

const inPromiseForm =
  (body: CallBody) =>
  ({ promise }: ProcessState): Call =>
    promiseForm(promise, body);

/** The names that `util.promisify` gives to the two results of a callback. */
const RESULT_NAMES = [
  ['read', 'bytesRead', 'buffer'],
  ['readv', 'bytesRead', 'buffers'],
  ['write', 'bytesWritten', 'buffer'],
  ['writev', 'bytesWritten', 'buffer'],
] as const;

const LATE = {
  glob: late(() => glob),
  mkdtempDisposable: late(() => mkdtempDisposable),
  nativeRealpath: late(() => nativeRealpath),
  openAsBlob: late(() => openAsBlob),
  promisedBlob: late(() => promisedBlob),
};

const WHOLE_FILE_CALLS = ['readFile', 'writeFile', 'appendFile'] as const;

/** Those of `fs` itself. */
export const FS_CALLS: CallMakers = fsCalls();

let ofPromises: CallMakers | undefined;

/** Those of `fs.promises`. */
export const promiseCalls = (): CallMakers => (ofPromises ??= listPromiseCalls());

function fsCalls(): CallMakers {
  const makers = new Map<string, CallMaker>();
  for (const [name, [body, shape]] of Object.entries({ ...PATH_CALLS, ...DESCRIPTOR_CALLS }))
    makers.set(name, inCallbackForm(body, shape)).set(`${name}Sync`, inSyncForm(body));
  makers.set('glob', inCallbackForm(LATE.glob, { at: 2, optional: 1 }));
  makers.set('globSync', inSyncForm(LATE.glob));
  makers.set('openAsBlob', inSyncForm(LATE.promisedBlob));
  makers.set('openAsBlobSync', inSyncForm(LATE.openAsBlob));
  makers.set('mkdtempDisposableSync', inSyncForm(LATE.mkdtempDisposable));
  makers.set('exists', makeExists);
  makers.set(
    'existsSync',
    ({ sync }) =>
      (path) =>
        exists(sync, path),
  );

  for (const name of ['lchmod', 'lchmodSync'])
    amend(makers, name, (call, { sync }) => (sync.platform.constants.O_SYMLINK === undefined ? undefined : call));
  const native = inCallbackForm(LATE.nativeRealpath, { at: 2, optional: 1, blamesLastGiven: true });
  amend(makers, 'realpath', (call, state) => Object.assign(call, { native: native(state) }));
  amend(makers, 'realpathSync', (call, { sync }) =>
    Object.assign(call, { native: syncForm(sync, LATE.nativeRealpath) }),
  );
  amend(
    makers,
    'close',
    (close) =>
      (descriptor, callback = throwIfFailed) =>
        close(descriptor, callback),
  );
  for (const [name, count, buffer] of RESULT_NAMES)
    amend(makers, name, (call) => withNamedResults(call, count, buffer));
  return makers;
}

function listPromiseCalls(): CallMakers {
  const makers = new Map<string, CallMaker>();
  for (const [name, [body]] of Object.entries(PATH_CALLS)) makers.set(name, inPromiseForm(body));
  // Its handles need the module's stream classes.
  makers.delete('open');
  makers.set('realpath', inPromiseForm(LATE.nativeRealpath));
  makers.set('mkdtempDisposable', inPromiseForm(LATE.mkdtempDisposable));
  makers.set(
    'glob',
    ({ promise }) =>
      (patterns, options) =>
        globIterator(promise, patterns, options),
  );
  for (const name of WHOLE_FILE_CALLS) amend(makers, name, (call) => alsoForHandles(name, call));
  return makers;
}

function amend(
  makers: Map<string, CallMaker>,
  name: string,
  change: (call: Call, state: ProcessState) => Call | undefined,
): void {
  const make = makers.get(name)!;
  makers.set(name, (state) => change(make(state)!, state));
}

function makeExists({ callback }: ProcessState): Call {
  const later = (path: unknown, given: unknown): void => {
    const answer = checkFunction(given, 'cb');
    setImmediate(() => answer(exists(callback, path)));
  };
  const promised = (path: unknown): Promise<unknown> => new Promise((resolve) => later(path, resolve));
  return Object.assign(later, { [promisify.custom]: promised });
}

function throwIfFailed(error: Error | null): void {
  if (error) throw error;
}

function withNamedResults(call: Call & { [promisify.custom]?: Call }, count: string, buffer: string): Call {
  const promised: Call = (...args) =>
    new Promise((resolve, reject) => {
      const settle = (error: Error | null, first: unknown, second: unknown): void =>
        error ? reject(error) : resolve({ [count]: first, [buffer]: second });
      call(...args, settle);
    });
  call[promisify.custom] = promised;
  return call;
}

/** `typeof` spares a call with a path the loading of `FileHandle`. */
function alsoForHandles(name: (typeof WHOLE_FILE_CALLS)[number], byPath: Call): Call {
  return (target, first, second) =>
    typeof target === 'object' && target instanceof FileHandle
      ? target[name](first, second)
      : byPath(target, first, second);
}
