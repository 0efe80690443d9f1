import type { LoadHookSync, ResolveHookSync } from 'node:module';
import type * as WorkerThreads from 'node:worker_threads';
import { isOnHost } from '../../../backends/host/on-host';
import { realSystem } from '../../../backends/host/real-system';
import { isProjectOnDrive, whenProjectIsOnDrive } from '../../project-paths';
import { loadImported, resolveImport, type Redirect } from '../node-import';
import { locateRequired, parentAt, requireFor } from '../node-require';
import { importedSourceOnDrive, moveNodeToDrive, resolvedOnDrive } from '../project-on-drive';
import { acceptingShownPaths, toLoadable, withLoadablePaths } from './loadable-paths';
import { targetFor } from './loading-target';
import { OWN_URL, retiredUrls } from './own-url';

type Parent = NodeJS.Module | null | undefined;

interface Loader {
  _load: (this: unknown, specifier: string, parent: Parent, ...rest: unknown[]) => unknown;
  _resolveFilename: ResolveFilename;
}

export type ResolveFilename = (
  this: unknown,
  specifier: string,
  parent: Parent,
  isMain?: boolean,
  options?: { paths?: unknown },
) => string;

type LoadContext = Partial<Parameters<LoadHookSync>[1]>;

/** What Node sends to the thread of the module hooks. */
interface HookCall {
  readonly method?: unknown;
  readonly args?: unknown[];
}

let hasLoadHook = false;

/** Lets Node's `require`, `require.resolve` and `createRequire` find the modules in memory. */
export function hookRequire(): void {
  const { Module } = realSystem().modules;
  const loader = Module as unknown as Loader;
  const { _load: load, _resolveFilename: resolve } = loader;
  /** What `_load` has looked for in memory, and Node is about to resolve. */
  let checked: string | undefined;

  loader._load = function (specifier, parent, ...rest) {
    const target = parent?.filename ? targetFor(specifier, parent.filename) : undefined;
    if (!target) return load.call(this, toLoadable(specifier), parent, ...rest);
    return requireFor(target, specifier, parent!, (real, from) => {
      checked = real;
      try {
        return load.call(this, real, from, ...rest);
      } finally {
        checked = undefined;
      }
    });
  };
  loader._resolveFilename = function (specifier, parent, isMain, options) {
    const importer = specifier === checked ? undefined : parent?.filename;
    checked = undefined;
    const target = importer ? targetFor(specifier, importer) : undefined;
    const found = target && locateRequired(target, specifier, importer!, undefined, options?.paths);
    if (found?.space) return found.file;
    const from = found ? parentAt(found.importer) : parent;
    const file = resolve.call(
      this,
      found?.specifier ?? toLoadable(specifier),
      from,
      isMain,
      withLoadablePaths(options),
    );
    return target && isProjectOnDrive() && !isOnHost() ? resolvedOnDrive(file) : file;
  };
  Module.createRequire = acceptingShownPaths(Module.createRequire);
  whenProjectIsOnDrive(() => {
    moveNodeToDrive();
    if ('registerHooks' in Module) addLoadHook();
  });
}

/** The part of a hook of `module.registerHooks` that finds the modules in memory. */
export const resolveInMemory: ResolveHookSync = (specifier, context, next) => {
  const redirect = redirectOf(specifier, context.parentURL, context.conditions);
  if (redirect === undefined) return next(specifier, context);
  if (!OWN_URL.test(redirect.specifier)) return next(redirect.specifier, { ...context, parentURL: redirect.parentURL });
  addLoadHook();
  // A hook such as tsx's would else look for the format on the real disk.
  const format = process.features.typescript && /\.[cm]?ts\?/.test(redirect.specifier) ? 'module' : undefined;
  return { url: redirect.specifier, format, shortCircuit: true };
};

/** Any `load` hook changes the path that CommonJS takes through Node, so this one waits until it is needed. */
function addLoadHook(): void {
  if (hasLoadHook) return;
  hasLoadHook = true;
  realSystem().modules.Module.registerHooks({ load: (url, context, next) => next(url, withSource(url, context)) });
}

/**
 * Before 22.15, Node runs module hooks in another thread. That thread does not know which test is importing, and cannot
 * ask, since `import.meta.resolve` blocks this one. So the answers go along with Node's own messages to it.
 */
export function hookThreadedImport(): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only old versions of Node need it.
  const { prototype } = (require('node:worker_threads') as typeof WorkerThreads).Worker;
  const post = Reflect.get(prototype, 'postMessage') as (...args: unknown[]) => void;
  prototype.postMessage = function (message: HookCall, ...rest: unknown[]) {
    const args = this.constructor.name === 'InternalWorker' ? message.args : undefined;
    if (args && message.method === 'load') args[1] = withSource(String(args[0]), args[1] as LoadContext);
    const redirect = args && message.method === 'resolve' && redirectOf(String(args[0]), args[1] as string | undefined);
    // A hook such as tsx's takes the query off a specifier, so a module in memory also stands as its own parent.
    if (redirect)
      args.splice(0, 2, redirect.specifier, OWN_URL.test(redirect.specifier) ? redirect.specifier : redirect.parentURL);
    post.call(this, message, ...rest);
  };
}

function redirectOf(specifier: string, parentURL = '', conditions?: Iterable<string>): Redirect | undefined {
  if (OWN_URL.test(specifier)) return { specifier, parentURL };
  if (parentURL === '' || realSystem().modules.Module.isBuiltin(specifier)) return undefined;
  const target = targetFor(specifier, parentURL);
  // In a worker, Node asks from the real working directory for what `--import` names.
  if (target?.unobserved && parentURL.endsWith('/')) return undefined;
  const mayBeOwn = target !== undefined || retiredUrls.size > 0 || OWN_URL.test(parentURL);
  const redirect = mayBeOwn && resolveImport(target, { specifier, parentURL }, conditions && [...conditions]);
  // As on Windows itself, `import` takes a path with a drive for a URL, and refuses it.
  const loadable = redirect || !/^(?:file:|\/)/.test(specifier) ? specifier : toLoadable(specifier);
  return redirect || (loadable === specifier ? undefined : { specifier: loadable, parentURL });
}

function withSource(url: string, context: LoadContext): LoadContext & { source?: string } {
  if (OWN_URL.test(url))
    return { ...context, ...loadImported(url, context.format, context.importAttributes?.type !== undefined) };
  const source = isProjectOnDrive() ? importedSourceOnDrive(url) : undefined;
  return source === undefined ? context : { ...context, source };
}
