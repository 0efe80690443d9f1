// A module that was loaded before heapfs/mock-fs may have kept Node's own functions, which nothing can redirect. Those
// that it keeps in its exports can be exchanged.
import { types } from 'node:util';
import { nodeRequire, realSystem } from '../../../backends/host/real-system';
import { isOwnFile, TOOL_FILE } from '../../../interception/callers';

/** The modules that have been loaded, in Node or in Jest's sandbox. */
export interface Modules {
  readonly cache: Readonly<Partial<Record<string, { readonly exports?: unknown }>>>;
  /** Loads these files of one package and all others of it a second time. The cache stays as it is. */
  loadAgain(files: readonly string[], packages: readonly string[]): unknown[];
}

const PACKAGE = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+[\\/]/;
/** An object with so many of Node's own functions is a copy of `fs`, and its other functions wrap the rest. */
const COPY_THRESHOLD = 10;

/**
 * Calls `install`, which replaces the functions of `node:fs`, and then gives the new ones to the loaded modules.
 * @returns The new functions, by the old ones.
 */
export function withEarlyModules(modules: Modules, install: () => void): ReadonlyMap<unknown, unknown> {
  const before = functionsOfFs();
  install();
  const after = functionsOfFs();
  const replacements = new Map(
    before.map((call, index) => [call, after[index]]).filter(([a, b]) => a !== b) as [unknown, unknown][],
  );
  if (replacements.size === 0) return replacements;

  const { fs } = realSystem().modules;
  const holders = Object.keys(modules.cache)
    .filter((file) => !isOwnFile(file) && !TOOL_FILE.test(file))
    .map((file) => ({ file, exports: modules.cache[file]?.exports }))
    .filter(({ exports }) => exports !== fs && exports !== fs.promises)
    .map((module) => ({ ...module, members: membersOf(module.exports) }));
  const copies = holders.filter(
    ({ file, members }) =>
      packageOf(file) && members.filter(([, value]) => replacements.has(value)).length >= COPY_THRESHOLD,
  );

  // One level down are tables such as the default `fs` of fast-glob.
  const exchange = (holder: unknown, members: Member[]): void => {
    for (const [name, value] of members)
      if (replacements.has(value)) Reflect.set(holder as object, name, replacements.get(value));
  };
  for (const { exports, members } of holders) {
    exchange(exports, members);
    for (const [, value] of members) if (typeof value === 'object') exchange(value, membersOf(value));
  }

  // The wrappers of graceful-fs and fs-extra keep the originals out of sight. A second load wraps the new ones.
  const files = copies.map(({ file }) => file);
  const fresh = modules.loadAgain(
    files,
    files.map((file) => packageOf(file)!),
  );
  for (const [index, { exports }] of copies.entries()) {
    for (const [name, value] of membersOf(fresh[index]))
      if (typeof value === 'function' && name in fs) Reflect.set(exports as object, name, value);
  }
  return replacements;
}

/** The folder of the innermost package that holds a file, with its last separator. */
export function packageOf(file: string): string | undefined {
  return PACKAGE.exec(file)?.[0];
}

/** Node's modules. */
export function nodeModules(): Modules {
  const require = nodeRequire();
  const { cache } = require;
  return {
    cache,
    loadAgain(files, packages) {
      const kept = Object.entries(cache).filter(([file]) => packages.some((folder) => file.startsWith(folder)));
      for (const [file] of kept) delete cache[file];
      try {
        return files.map((file): unknown => require(file));
      } finally {
        Object.assign(cache, Object.fromEntries(kept));
      }
    },
  };
}

type Member = [name: string, value: unknown];

function functionsOfFs(): unknown[] {
  const { fs } = realSystem().modules;
  return [fs, fs.promises].flatMap((module) =>
    Object.keys(module)
      .filter((name) => /^[a-z]/.test(name))
      .map((name): unknown => Reflect.get(module, name)),
  );
}

/** It runs no getter and no trap of a proxy, and passes over lists and bytes, which may be long. */
function membersOf(value: unknown): Member[] {
  if (Object(value) !== value || types.isProxy(value) || Array.isArray(value) || ArrayBuffer.isView(value)) return [];
  if (types.isModuleNamespaceObject(value)) return [];
  return Object.keys(value as object).map((name) => [name, Object.getOwnPropertyDescriptor(value, name)?.value]);
}
