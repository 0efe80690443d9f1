// How the main entry is cut in two. Most of its load time is V8 reading code, and most tests use half of it. So the
// other half is a chunk of its own, `rest`, which loads when one of its names is first used. The source knows nothing of
// this, but a module of `core` must not use one of `rest` while it loads. check-package.mjs holds that.
import path from 'node:path';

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

const INDEX = path.resolve('src/index.ts');
let ofIndex;

function chunkOf(id, context) {
  if (!ofIndex) {
    ofIndex = new Set([INDEX]);
    for (const each of ofIndex) context.getModuleInfo(each)?.importedIds.forEach((next) => ofIndex.add(next));
    ofIndex.delete(INDEX);
  }
  if (!ofIndex.has(id)) return null;
  return REST.test(path.relative('src', id).replaceAll(path.sep, '/')) ? 'rest' : 'core';
}

export const chunkGroups = [{ name: chunkOf, debugName: 'core and rest' }];

const REQUIRE_CORE = /^const require_core = require\(.*\);\n/m;
const REQUIRE_REST = /^(?:const require_rest = )?require\("(.*)\/rest\.js"\);\n/m;
const EXPORT_OF_REST = /^exports\.(\w+) = require_rest\.\1;\n/gm;
const EXPORT_GETTER = /^Object\.defineProperty\(exports, "([\w$]+)", \{[^}]*return ([\w$]+);\s*\}\s*\}\);/gm;

function replaceOrFail(code, pattern, replacement) {
  if (code.search(pattern) < 0) throw new Error(`The bundler’s output no longer has ${pattern}.`);
  return code.replace(pattern, replacement);
}

const rewrites = {
  core: (code) =>
    `${replaceOrFail(code, REQUIRE_REST, 'let loadedRest;\n').replaceAll('require_rest.', '(loadRest()).')}
function loadRest() {
	return loadedRest ??= require("./rest.js")(exports);
}
exports.loadRest = loadRest;
`,

  // It is handed its core: after `jest.resetModules()`, `require` would give it another than the one that asked.
  rest: (code) => `"use strict";
module.exports = (function (require_core) {
const exports = {};
${replaceOrFail(code, REQUIRE_CORE, '')}
return exports;
});
`,

  // The assignments stay, since Node's `import` learns the names from them.
  index(code) {
    const names = [...code.matchAll(EXPORT_OF_REST)].map(([, name]) => name);
    return `${replaceOrFail(replaceOrFail(code, REQUIRE_REST, ''), EXPORT_OF_REST, 'exports.$1 = void 0;\n')}
for (const name of ${JSON.stringify(names)})
	Object.defineProperty(exports, name, { enumerable: true, get: () => require_core.loadRest()[name] });
`;
  },
};

const loadRestAtOnce = (code) => code.replace(REQUIRE_REST, 'const require_rest = require("$1/core.js").loadRest();\n');

export const quickToLoad = {
  name: 'quick-to-load',
  renderChunk(code, { fileName }) {
    const lean = code
      // One character beyond ASCII has the whole file decoded, and kept at two bytes a character.
      .replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      // Only a `let` can change after loading, and so needs its getter.
      .replace(EXPORT_GETTER, (getter, name, value) =>
        code.includes(`\nlet ${value}`) ? getter : `exports.${name} = ${value};`,
      );
    return (rewrites[/^(?:chunks\/)?(\w+)\.js$/.exec(fileName)?.[1]] ?? loadRestAtOnce)(lean);
  },
};
