// Which module goes in which chunk. Most of the load time is V8 reading code, so a lazy chunk is not read until one of
// its names is used. The source knows nothing of this, but has two rules to keep, which check-package.mjs tries:
// - A module of a lazy chunk does nothing as it loads that others rely on, such as installing a URI scheme.
// - A module that uses a name of a lazy chunk as it loads makes that chunk load too.
import path from 'node:path';

/** The half of the engine that most tests never use. */
const REST = new RegExp(
  `^engine/(${[
    'nio/',
    'node/(cp/(?!cp)|glob/(?!glob\\.)|watch/(?!watch-calls)|streams/(?!stream-classes)|utf8-stream/)',
    'memory/(snapshots/(?!snapshot|history)|other-program)',
    'faults/(?!observed-|operation|absolute-path)',
    'file-system/(analysis/(?!leftovers)|uris/(file-systems|installed-providers|memory-schemes)|trees/tree-views)',
    'errors/(io|registry)-exceptions',
    'path/(glob|ascii-case-pattern)',
  ].join('|')})`,
);

/** It keeps what tests replace later, such as the timers, so every entry loads it first. */
export const ORIGINALS = path.resolve('src/runtime/timers.ts');

/** A module goes in the first chunk that takes it. The bundler places the others by the entries that import them. */
const CHUNKS = [
  { name: 'originals', isLazy: false, takes: (file) => path.resolve('src', file) === ORIGINALS },
  { name: 'rest', isLazy: true, takes: (file, isOfIndex) => isOfIndex && REST.test(file) },
  { name: 'core', isLazy: true, takes: (_file, isOfIndex) => isOfIndex },
  { name: 'matchers', isLazy: true, takes: (file) => file.startsWith('testing/matchers/') },
];

const INDEX = path.resolve('src/index.ts');
let ofIndex;

function chunkOf(id, context) {
  if (!ofIndex) {
    ofIndex = new Set([INDEX]);
    for (const each of ofIndex) context.getModuleInfo(each)?.importedIds.forEach((next) => ofIndex.add(next));
    ofIndex.delete(INDEX);
  }
  const file = path.relative('src', id).replaceAll(path.sep, '/');
  return CHUNKS.find(({ takes }) => takes(file, ofIndex.has(id)))?.name ?? null;
}

export const chunkGroups = [{ name: chunkOf, debugName: 'named chunks' }];

/** Whether a file of dist/ may put off loading a chunk. Whoever loads the main entry is about to use the core. */
export function canWait(file, importer) {
  if (importer === 'index.js' && file === 'chunks/core.js') return false;
  return CHUNKS.some(({ name, isLazy }) => isLazy && file === `chunks/${name}.js`);
}
