import { fs, Module, os, path } from './built-ins';
import { copyFs } from './copy-fs';
import { keptOnHost } from './on-host';

/** The parts of Node that interception replaces, as they were before. */
export interface RealSystem {
  /** Its calls reach the real disk whatever test is running, and so do the calls that Node makes for them. */
  readonly fs: typeof fs;
  /** The objects themselves, to patch. */
  readonly modules: { readonly fs: typeof fs; readonly Module: typeof Module };
  readonly os: typeof os;
  readonly path: typeof path;
  readonly platform: NodeJS.Platform;
  readonly ids: { readonly uid: number; readonly gid: number; readonly groups: readonly number[] };
  /** Those that say where the home and the temporary directory are. */
  readonly variables: Readonly<Record<string, string | undefined>>;
  readonly pid: number;
  readonly umask: () => number;
  readonly cwd: () => string;
  readonly chdir: (directory: string) => void;
}

const REAL_SYSTEM = Symbol.for('heapfs.realSystem.2');
const PLACES = ['HOME', 'USERPROFILE', 'TMPDIR', 'TMP', 'TEMP'];

let known: RealSystem | undefined;
let ownRequire: NodeJS.Require | undefined;

/**
 * The first call records them for every copy of heapfs, because a module that is loaded after interception imports
 * the stand-ins. So interception calls this before it installs anything.
 */
export function realSystem(): RealSystem {
  return (known ??= (globalThis as { [REAL_SYSTEM]?: RealSystem })[REAL_SYSTEM] ??=
    {
      fs: copyFs(fs, keptOnHost),
      // Jest gives its tests a subclass.
      modules: { fs, Module: (Object.getPrototypeOf(Module) as { Module?: typeof Module }).Module ?? Module },
      os,
      path,
      platform: process.platform,
      ids: { uid: process.geteuid?.() ?? 0, gid: process.getegid?.() ?? 0, groups: process.getgroups?.() ?? [] },
      variables: Object.fromEntries(PLACES.map((name) => [name, process.env[name]])),
      pid: process.pid,
      umask: process.umask.bind(process),
      cwd: process.cwd.bind(process),
      chdir: process.chdir.bind(process),
    });
}

/** Node's own `require`, where a runner would answer with a mock or a copy. */
export function nodeRequire(): NodeJS.Require {
  return (ownRequire ??= realSystem().modules.Module.createRequire(process.execPath));
}

/** One of Node's modules itself. */
export function builtIn<Exports = object>(specifier: `node:${string}`): Exports {
  return nodeRequire()(specifier) as Exports;
}
