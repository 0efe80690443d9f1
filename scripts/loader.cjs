// Runs the files of dist/, and is copied there. Each of them is a `Chunk`: bundled code in a function, which gets its
// `require` from here. So a chunk can wait until one of its names is read, and no mock of a test reaches heapfs.
'use strict';
/* global jest */

/**
 * @typedef {object} Chunk
 * @property {Record<string, () => unknown>} imports For each specifier in the code, a plain call of `require`. These let
 *   a user's bundler find the files.
 * @property {string[]} lazy The specifiers of the chunks that can wait.
 * @property {(require: Function, exports: object, offer?: Function, module?: object) => void} run
 */

/**
 * How files are read here. `plainly` is the function from `imports`.
 * @typedef {object} Host
 * @property {Map<string, object>} instances The exports of each chunk and entry, by name.
 * @property {(name: string, plainly: Function) => Chunk} readChunk
 * @property {(specifier: string, plainly: Function) => unknown} load Loads a package or one of Node's modules.
 * @property {() => void} [useCache] Has the chunks read through code-cache.js from now on, where that can be.
 * @property {() => void} [saveCache]
 */

/** The entries of the runners that start a process or a thread for each test file. */
const STARTS_OFTEN = /^entries\/(?:node-test\/setup|vitest\/)/;

/** In a sandbox, Node's own functions are of another realm. This one is seldom replaced, and needs no module loaded. */
const isSandbox = !(process.dlopen instanceof Function);

/** A user's bundler gives this file another name, or none. */
const isBundled = !module.filename?.endsWith('loader.js');

const ownRequire = (specifier) => module.require(specifier);

const wrap = (source) => `(function (module, require, __filename) {${source}\n})`;

/** Gives the `Chunk` of a file whose source has been wrapped and run. */
function chunkFrom(wrapped, filename) {
  const own = { require: ownRequire };
  wrapped(own, ownRequire, filename);
  return own.exports;
}

/** Jest's object, if Jest runs this file itself, and not as a part of a user's bundle. */
function findJest() {
  if (!isSandbox || isBundled) return undefined;
  try {
    return ownRequire('@jest/globals').jest;
  } catch {
    // Jest 24 has no such package.
    return typeof jest === 'object' ? jest : undefined;
  }
}

/** @returns {Host} */
function nodeHost() {
  const fs = require('node:fs');
  const originals = { readFileSync: fs.readFileSync, realpathSync: fs.realpathSync };
  // Node's `require` calls these two, and by the time of a late load a test may have replaced them.
  function load(specifier, plainly) {
    if (specifier.startsWith('node:')) return plainly();
    const { readFileSync, realpathSync } = fs;
    if (readFileSync === originals.readFileSync && realpathSync === originals.realpathSync) return plainly();
    Object.assign(fs, originals);
    try {
      return plainly();
    } finally {
      Object.assign(fs, { readFileSync, realpathSync });
    }
  }

  let cache;
  function useCache() {
    if (isBundled || isSandbox || process.versions.bun || process.versions.deno) return;
    const found = ownRequire('./code-cache.js');
    if (found.isAvailable) cache = found;
  }
  function readChunk(name, plainly) {
    const compiled = cache?.compile(name, wrap);
    return compiled ? chunkFrom(compiled.script.runInThisContext(), compiled.filename) : load(name, plainly);
  }
  return { instances: new Map(), readChunk, load, useCache, saveCache: () => cache?.save() };
}

/**
 * Jest gives each test file a new realm, and would compile every chunk again for it. Here a chunk is compiled once for
 * the worker and only run in each realm, so its objects and errors are still the test's. That needs nothing of Jest,
 * so it also works between tests and after the last.
 * @returns {Host}
 */
function jestHost(jest) {
  // heapfs/memfs also runs in Jest 26 and older, which know Node's modules only without `node:`.
  const vm = require('vm');
  const hasPrefix = knowsNodePrefix(jest, vm);
  /** `requireActual` obeys `moduleNameMapper`, which may lead `fs` back to heapfs/memfs, so the worker is asked for it. */
  function actual(specifier) {
    const fs = specifier === 'node:fs' && vm.runInThisContext('process').getBuiltinModule?.(specifier);
    return fs || jest.requireActual(hasPrefix ? specifier : specifier.replace(/^node:/, ''));
  }
  const [fs, path, { createRequire, isBuiltin }] = ['node:fs', 'node:path', 'node:module'].map(actual);
  // It is the worker's own, so it holds no test file in memory, and a test's spies come after it.
  const ofWorker = vm.runInThisContext(`(fs) => globalThis[Symbol.for('heapfs.scripts.1')] ??=
    { scripts: new Map(), stat: fs.statSync, read: fs.readFileSync }`)(fs);
  const context = findContext(vm);

  function readChunk(name) {
    const filename = path.join(__dirname, name);
    const key = `${filename} ${ofWorker.stat(filename).mtimeMs}`;
    if (!ofWorker.scripts.has(key))
      ofWorker.scripts.set(key, new vm.Script(wrap(ofWorker.read(filename, 'utf8')), { filename }));
    return chunkFrom(ofWorker.scripts.get(key).runInContext(context), filename);
  }

  /** Jest does not say, so see what code outside heapfs gets for this file. */
  function mocksAutomatically() {
    const outsider = createRequire(process.execPath);
    return jest.isMockFunction(outsider(__filename).enter);
  }

  /** Most chunks ask for the same few, and Jest's answer is slow. */
  const builtIns = new Map(Object.entries({ 'node:fs': fs, 'node:path': path }));

  function load(specifier, plainly) {
    if (specifier === '@jest/globals') return plainly();
    if (isBuiltin(specifier)) {
      if (!builtIns.has(specifier)) builtIns.set(specifier, actual(specifier));
      return builtIns.get(specifier);
    }
    // `requireActual` alone would leave a package with automatic mocks of its own imports.
    const isAutomatic = mocksAutomatically();
    if (isAutomatic) jest.disableAutomock();
    try {
      return actual(specifier);
    } finally {
      if (isAutomatic) jest.enableAutomock();
    }
  }

  // `jest.resetModules()` has this file run again, and all code of a test file should share one `Path` and one state.
  const key = Symbol.for(`heapfs.instances ${__dirname}`);
  if (!globalThis[key]) Object.defineProperty(globalThis, key, { value: new Map(), configurable: true });
  return { instances: globalThis[key], readChunk: context ? readChunk : (name) => jest.requireActual(name), load };
}

function knowsNodePrefix(jest, vm) {
  try {
    return jest.requireActual('node:vm').Script === vm.Script;
  } catch {
    return false;
  }
}

/** What `vm` knows this realm by. That is the global object, or the one behind it, which is `this` in a global's getter. */
function findContext(vm) {
  let found;
  const probe = Symbol('heapfs.probe');
  Object.defineProperty(globalThis, probe, {
    configurable: true,
    get() {
      found = this; // eslint-disable-line @typescript-eslint/no-this-alias
      return true;
    },
  });
  void globalThis[probe];
  delete globalThis[probe];
  return [globalThis, found].find((each) => each && vm.isContext(each));
}

/** Reading this from a stand-in runs its chunk, unless that is under way. */
const START = Symbol('start');

const runner = findJest();
const host = runner ? jestHost(runner) : nodeHost();

/** The `require` of a chunk's code. */
function requireOf({ imports, lazy }, file) {
  function load(specifier) {
    const plainly = imports[specifier] ?? (() => ownRequire(specifier));
    if (!specifier.startsWith('.')) return host.load(specifier, plainly);

    const name = `./chunks/${specifier.slice(specifier.lastIndexOf('/') + 1)}`;
    if (!host.instances.has(name)) host.instances.set(name, standIn(name, plainly));
    const instance = host.instances.get(name);
    if (!lazy.includes(specifier)) void instance[START];
    return instance;
  }
  const resolve = (...args) =>
    load('node:module')
      .createRequire(`${__dirname}/${file}`)
      .resolve(...args);
  return Object.assign(load, { cache: require.cache, resolve, saveCache: host.saveCache });
}

/** An empty object that runs its chunk at the first read. From then on it inherits the exports, which costs nothing. */
function standIn(name, plainly) {
  let isRunning = false;
  const waiting = new Proxy({}, { get: (_, key) => (isRunning && key === START ? undefined : run()[key]) });
  const instance = Object.create(waiting);
  function run() {
    if (isRunning) throw new Error(`heapfs: ${name} and another chunk need each other as they load.`);
    isRunning = true;
    try {
      const chunk = host.readChunk(name, plainly);
      // Such an object takes many properties far more quickly.
      const exports = Object.create(null);
      chunk.run(requireOf(chunk, name), exports);
      return Object.setPrototypeOf(instance, exports);
    } finally {
      isRunning = false;
    }
  }
  return instance;
}

/** Defines a property that becomes an ordinary one when it is first read or written, as `jest.spyOn` needs. */
function defineLazily(exports, key, read) {
  const settle = (value) => {
    Reflect.defineProperty(exports, key, { value, writable: true });
    return value;
  };
  Object.defineProperty(exports, key, { get: () => settle(read()), set: settle, enumerable: true, configurable: true });
}

/**
 * Runs an entry point, unless it has run, and returns its exports.
 * @param {string} name Its file.
 * @param {Chunk} chunk Its code calls `offer` with a function for each export, which returns the value. It may also
 *   fill or replace `module.exports`.
 */
exports.enter = (name, chunk) => {
  if (host.instances.has(name)) return host.instances.get(name);
  // Once a chunk has run, the cache might get functions of `fs` that lead to memory.
  if (STARTS_OFTEN.test(name) && host.instances.size === 0) host.useCache?.();
  const exports = Object.defineProperties(
    {},
    { __esModule: { value: true }, [Symbol.toStringTag]: { value: 'Module' } },
  );
  const offer = (readers) => {
    for (const [key, read] of Object.entries(readers))
      if (!Object.hasOwn(exports, key)) defineLazily(exports, key, read);
  };
  const own = { exports };
  chunk.run(requireOf(chunk, name), {}, offer, own);
  host.instances.set(name, own.exports);
  return own.exports;
};
