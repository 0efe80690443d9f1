import { callAt, copyFs, type Place } from '../backends/host/copy-fs';
import { onHost } from '../backends/host/on-host';
import { realSystem } from '../backends/host/real-system';
import { UnsupportedOperationException } from '../engine/errors/exceptions';
import type { FileSystem } from '../engine/file-system/file-system';
import { isUrl } from '../engine/node/arguments/file-url';
import { FS_CALLS, promiseCalls } from '../engine/node/call-makers';
import type { Call } from '../engine/node/forms';
import type { FsModule } from '../engine/node/fs-module';
import { showInnerCalls } from '../engine/node/inner-calls';
import { addClasses } from './class-facades';
import { addLinkModeCalls } from './link-mode-calls';
import { defineExport, defineLive, disguise } from './mirror';
import { inFormOf, joinsTwoPaths } from './pass-through';
import { changesFirstPath, onlyLooks, searchedProgram, toRealArguments } from './real-disk';
import { addStreams } from './stream-facades';
import type { Target } from './target';
import { projectPathOf } from './url-facade';

/** Where a call goes, or `undefined` for the real disk. */
export type Route = (name: string, args: unknown[]) => Target | undefined;

export interface FsFacadeOptions {
  readonly route: Route;
  /** What to give as `fs.constants`: see `addConstants`. */
  readonly constants: object;
  /** The file system whose classes to show, if not those of the real module. */
  readonly shown: () => FileSystem | undefined;
  /** A file system's own `fs`, whose functions to offer even where the running Node lacks them. */
  readonly also?: FsModule;
}

const ownFunctions = new WeakSet<object>();

/**
 * `node:fs` as functions that never change, and look up at each call where it goes. So they can be destructured,
 * wrapped and spied on at any time. It has every function of the running Node, so that one that heapfs lacks is refused
 * and does not reach the disk.
 */
export function createFsFacade({ route, constants, shown, also }: FsFacadeOptions): FsModule {
  const fs = copyFs(realSystem().modules.fs, (original, place) => disguise(dispatcher(place, route, !also), original));
  for (const [facade, own, kind] of also
    ? ([
        [fs, also, 'plain'],
        [fs.promises, also.promises, 'promise'],
      ] as const)
    : []) {
    for (const name of Object.keys(own).filter((key) => /^[a-z]/.test(key) && !Reflect.get(facade, key))) {
      if (Reflect.get(own, name)) defineExport(facade, name, dispatcher({ name, kind }, route, false));
    }
  }
  if (!also) addLinkModeCalls(fs, route, (name) => dispatcher({ name, kind: 'plain' }, route, true));
  showInnerCalls(fs, (call, whole) => Object.defineProperties(call, Object.getOwnPropertyDescriptors(whole)));
  ownFunctions.add(fs.mkdtemp).add(fs.promises.mkdtemp);
  addClasses(fs, shown);
  // It asks `process.getBuiltinModule` for Node's classes.
  onHost(true, () => addStreams(fs, route));
  defineExport(fs.promises, 'constants', constants);
  defineExport(fs, 'constants', constants);
  makeQuickToRead(fs);
  return fs;
}

/** V8 keeps an object that a loop has filled as a hash table, until it is searched as a prototype. */
function makeQuickToRead(object: object): void {
  for (const name in Object.create(object)) if (name) return;
}

/** Whether a module, which may be a test's mock, leads to a facade. A partial mock keeps a function as rare as this. */
export function leadsToFacade(module: object): boolean {
  return 'mkdtemp' in module && ownFunctions.has(module.mkdtemp as object);
}

function dispatcher(place: Place, route: Route, passesThrough: boolean): Call {
  const { name, kind } = place;
  // Finding a function by its name would cost a tenth of the cheapest calls.
  let lastFileSystem: FileSystem | undefined;
  let lastCall: Call;
  let isChange: boolean;

  return (...args) => {
    const target = route(name, args);
    if (target === undefined) return callAt(realSystem().fs, place)!(...toRealArguments(name, args));
    const { passThrough } = target.reach;
    const crossing = passThrough && passesThrough && joinsTwoPaths(name) && passThrough.crossing(target, name, args);
    if (crossing) return inFormOf(kind === 'promise', name, args, crossing);

    const { fileSystem } = target;
    if (fileSystem !== lastFileSystem) {
      isChange ??= changesFirstPath(name);
      lastCall = callOn(fileSystem, place);
      if (passesThrough && fileSystem.configuration.platform === 'win32' && onlyLooks(name))
        lastCall = alsoForPrograms(lastCall, place);
      lastFileSystem = fileSystem;
    }
    // A URL such as `import.meta.url` is the host's, whatever the platform.
    if (typeof args[0] === 'object' && isUrl(args[0])) args[0] = projectPathOf(args[0]) ?? args[0];
    if (typeof args[0] === 'string') target.used(args[0], isChange);
    return lastCall(...args);
  };
}

function alsoForPrograms(inMemory: Call, place: Place): Call {
  return (...args) => {
    const program = searchedProgram(args[0]);
    return program === undefined ? inMemory(...args) : callAt(realSystem().fs, place)!(program, ...args.slice(1));
  };
}

/** Makes just this function, unless the whole module has been made: `Leaks` wraps the calls of that. */
function callOn(fileSystem: FileSystem, place: Place): Call {
  const makers = place.kind === 'plain' ? FS_CALLS : place.kind === 'promise' ? promiseCalls() : undefined;
  const made = fileSystem.fsIfUsed ? undefined : makers?.get(place.name)?.(fileSystem.processState);
  const call = made ?? callAt(fileSystem.fs, place);
  if (call) return call;
  throw new UnsupportedOperationException(
    `heapfs has no fs.${place.name} on this platform, and keeps it off the real disk.`,
  );
}

/**
 * Gives `constants` those names of `source` that it lacks. It is one object for all platforms, since programs keep it,
 * and each value is read from `current`: `O_CREAT` and others differ between platforms.
 */
export function addConstants(constants: object, source: object, current: () => object): void {
  for (const name of Object.keys(source).filter((key) => !(key in constants))) {
    defineLive(constants, name, () => Reflect.get(current(), name));
  }
}

/** Makes `Object.keys(constants)` give the names of `source`. */
export function listConstants(constants: object, source: object): void {
  for (const name of Object.getOwnPropertyNames(constants))
    Object.defineProperty(constants, name, { enumerable: name in source });
}
