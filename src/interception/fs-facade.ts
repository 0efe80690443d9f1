import { promisify } from 'node:util';
import { UnsupportedOperationException } from '../engine/errors/exceptions';
import type { FileSystem } from '../engine/file-system/file-system';
import { isUrl } from '../engine/node/arguments/file-url';
import { FS_CALLS, PROMISE_CALLS, type CallMaker, type CallMakers } from '../engine/node/call-makers';
import { Dir } from '../engine/node/dir';
import { Dirent } from '../engine/node/dirent';
import type { Call } from '../engine/node/forms';
import type { FsModule } from '../engine/node/fs-module';
import { Stats } from '../engine/node/stats';
import { platforms } from '../engine/platform/platforms';
import { realSystem } from '../backends/host/real-system';
import { defineExport, defineLive, disguise, mirror } from './mirror';
import { isRealDescriptor, toRealArguments } from './real-disk';
import { addStreams } from './stream-facades';
import type { Target } from './target';
import { projectPathOf } from './url-facade';
import { currentView } from './view';

/** Where a call goes, or `undefined` for the real disk. */
export type Route = () => Target | undefined;

type Calls = Record<string, Call | undefined>;

/** Finds the object that has a call: `fs` itself, `fs.promises`, or `fs.realpath` for its `native`. */
type Holder = (fs: FsModule) => object;

/**
 * `node:fs` as functions that never change, and look up at each call where it goes. So they can be destructured,
 * wrapped and spied on at any time.
 * @param constants The values of `fs.constants` at the moment.
 */
export function createFsFacade(route: Route, constants: () => object): FsModule {
  const real = realSystem().fs;
  const fs = facadeOf(real, route, (module) => module, FS_CALLS);
  const promises = facadeOf(real.promises, route, (module) => module.promises, PROMISE_CALLS);

  for (const name of ['realpath', 'realpathSync'] as const) {
    Object.assign(fs[name], { native: dispatcher('native', route, (module) => module[name]) });
  }
  Object.assign(fs.exists, { [promisify.custom]: (path: string) => new Promise((answer) => fs.exists(path, answer)) });
  for (const [name, own] of Object.entries({ Stats, Dirent, Dir })) {
    Reflect.set(fs, name, alsoFor(own, Reflect.get(real, name) as object));
  }
  addStreams(fs, route);
  const live = liveConstants(constants);
  defineExport(promises, 'constants', live);
  defineExport(fs, 'constants', live);
  defineExport(fs, 'promises', promises);
  return fs;
}

function facadeOf<T extends object>(real: T, route: Route, holder: Holder, makers: CallMakers): T {
  const facade = mirror(real);
  // Every function of the running Node, so that one that heapfs lacks is refused and does not reach the disk.
  for (const name of Object.keys(real).filter((key) => /^[a-z]/.test(key))) {
    const original: unknown = Reflect.get(real, name);
    if (typeof original !== 'function') continue;
    const call = disguise(dispatcher(name, route, holder, makers.get(name)), original);
    // One of these tells `util.promisify` what to call the results of `read` and `write`.
    for (const key of Object.getOwnPropertySymbols(original)) {
      const value: unknown = Reflect.get(original, key);
      if (typeof value !== 'function') Object.defineProperty(call, key, { value });
    }
    defineExport(facade, name, call);
  }
  return facade;
}

/** @param make Spares making the whole module. One that has been made is used, since `Leaks` wraps its calls. */
function dispatcher(name: string, route: Route, holder: Holder, make?: CallMaker): Call {
  const callOn = (fs: FsModule): Call => (holder(fs) as Calls)[name] ?? refuse(name);
  // Finding a function by its name would cost a tenth of the cheapest calls.
  let lastFileSystem: FileSystem | undefined;
  let lastCall: Call;

  return function (...args) {
    const first = args[0];
    const isText = typeof first === 'string';
    const target = isText || !isRealDescriptor(first) ? route() : undefined;
    if (target === undefined) return callOn(realSystem().fs)(...toRealArguments(name, [...args]));
    const { fileSystem } = target;
    if (fileSystem !== lastFileSystem) {
      lastCall = (fileSystem.fsIfUsed ? undefined : make?.(fileSystem.processState)) ?? callOn(fileSystem.fs);
      lastFileSystem = fileSystem;
    }
    if (isText) target.used(first);
    else if (isUrl(first)) return callWithUrl(lastCall, target, first, [...args]);
    return lastCall(...args);
  };
}

/** A URL such as `import.meta.url` is the host's, whatever the platform. */
function callWithUrl(call: Call, target: Target, url: URL, args: unknown[]): unknown {
  const path = projectPathOf(url);
  if (path === undefined) return call(...args);
  target.used(path);
  return call(...args.with(0, path));
}

function refuse(name: string): never {
  throw new UnsupportedOperationException(`heapfs has no fs.${name} on this platform, and keeps it off the real disk.`);
}

/** The real class, except that `instanceof` also accepts what heapfs gives in its place. */
function alsoFor(own: abstract new (...args: never[]) => object, real: object): object {
  const accepts = (value: unknown): boolean => value instanceof own || value instanceof (real as typeof own);
  const facade: object = new Proxy(real, {
    get: (_, key, receiver): unknown =>
      key === Symbol.hasInstance && receiver === facade ? accepts : Reflect.get(real, key, receiver),
  });
  return facade;
}

/** One object for all platforms, since programs keep it. `O_CREAT` and others differ between them. */
function liveConstants(current: () => object): object {
  const constants = Object.create(null) as object;
  const real = realSystem();
  const listed = currentView()?.platform ?? real.fs;
  const names = [real.fs, ...Object.values(platforms)].flatMap((each) => Object.keys(each.constants));
  for (const name of new Set(names)) {
    defineLive(constants, name, () => Reflect.get(current(), name));
    Object.defineProperty(constants, name, { enumerable: name in listed.constants });
  }
  return constants;
}
