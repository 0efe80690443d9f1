// Which module goes in which chunk. Most of the load time is V8 reading code, so a lazy chunk is not read until one of
// its names is used. The source knows nothing of this, but it must keep two rules:
// - A module of a lazy chunk does nothing as it loads that others rely on, such as installing a URI scheme.
// - Two chunks do not use each other's names as they load. The build checks this.
import path from 'node:path';

/** It keeps what tests replace later, such as the timers, so every entry loads it first. */
export const ORIGINALS = path.resolve('src/runtime/timers.ts');

/**
 * The lazy chunks, and the paths below src/ that each takes. What else the main entry imports is in `core`, which is
 * lazy too. The bundler places the other modules by the entries that import them.
 */
const FEATURES = {
  nio: /^engine\/(nio\/|errors\/io-exceptions)/,
  attributes: /^engine\/config\/attribute-values/,
  uris: /^engine\/(file-system\/uris\/(file-systems|installed-providers|memory-schemes)|errors\/registry-exceptions)/,
  'other-presets':
    /^engine\/(config\/(configuration-builder|attribute-provider)|platform\/(darwin|win32|windows-)|path\/(hfs-plus|ntfs-upcase|unit-table|short-names))/,
  'rare-calls':
    /^engine\/node\/(dir\.|file-handle|inner-call-scripts|tasks|operations\/(attributes|copy-file|list-recursively|mkdtemp|open-as-blob|realpath|removal|rm\.))/,
  cp: /^engine\/node\/(cp\/|errors\/c-library-error)/,
  glob: /^engine\/node\/(glob\/|minimatch)/,
  watch: /^engine\/node\/watch\/(?!watch-calls)/,
  'rare-streams': /^engine\/node\/(utf8-stream\/|web-stream)/,
  'file-trees':
    /^engine\/(file-system\/trees\/(?!tree-views|create-parents)|memory\/(operations\/system-links|snapshots\/history))/,
  overlay: /^engine\/memory\/(overlay\/(?!known-changes)|operations\/mount)/,
  'path-patterns': /^engine\/path\/(glob|normalized-pattern)/,
  faults: /^engine\/(faults\/(?!observed-)|memory\/(other-program|tree\/misspellings))/,
  snapshots: /^engine\/memory\/snapshots\/(?!snapshot)/,
  analysis: /^engine\/file-system\/(analysis\/|trees\/tree-views)/,
  host: /^(backends\/host\/(?!built-ins|real-system|on-host|copy-fs)|engine\/file-system\/trees\/create-parents)/,
  // Only a test that asks for a file system needs these.
  'fixture-state':
    /^(testing\/(diagnostics\/(?!file-notes|recent-paths)|fixture\/(each-platform|fixture-options|layout|path-members|settings|stand-in|state|system-directories))|interception\/(host-mapping|retry-queue|tripwire|usual-directories))/,
  modules: /^(interception\/modules\/(?!hooks\/)|engine\/memory\/overlay\/known-changes)/,
  matchers: /^testing\/matchers\//,
  children: /^interception\/children\/(?!patch-|at-start|open-twins)/,
  'other-platforms': /^interception\/(windows\/(?!patch-)|error-numbers|lacking-programs)/,
  workers: /^interception\/workers\/(?!patch-|signals|join-starter|this-thread)/,
};

/** The chunks that load at once. Left to the bundler they would be many small files, each of which takes time to read. */
const JOINED = {
  // With the originals, what the facade of `fs` needs for its stream classes and its messages, long before the engine.
  basics:
    /^(runtime\/(timers|streams)|engine\/node\/(file-streams|inner-calls|errors\/stack)|engine\/errors\/(exceptions|illegal-argument))\./,
  'real-system': /^backends\/host\//,
  fixtures: /^testing\/(fixture\/|diagnostics\/|public|runners\/(lazy-matchers|code-cache|jest-sandbox))/,
};

export const LAZY_FILES = ['core', ...Object.keys(FEATURES)].map((name) => `chunks/${name}.js`);

const INDEX = path.resolve('src/index.ts');
let ofIndex;

function chunkOf(id, context) {
  if (!ofIndex) {
    ofIndex = new Set([INDEX]);
    for (const each of ofIndex) context.getModuleInfo(each)?.importedIds.forEach((next) => ofIndex.add(next));
    ofIndex.delete(INDEX);
  }
  const file = path.relative('src', id).replaceAll(path.sep, '/');
  const findIn = (chunks) => Object.keys(chunks).find((name) => chunks[name].test(file));
  return findIn(FEATURES) ?? findIn(JOINED) ?? (ofIndex.has(id) ? 'core' : null);
}

export const chunkGroups = [{ name: chunkOf, debugName: 'named chunks' }];

/** Whether a file of dist/ may put off loading a chunk. Whoever loads the main entry is about to use the core. */
export function canWait(file, importer) {
  if (importer === 'index.js' && file === 'chunks/core.js') return false;
  return LAZY_FILES.includes(file);
}
