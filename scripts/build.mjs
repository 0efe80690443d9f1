// Builds dist/. The modules are bundled, because a test runner pays for each one again in every test file.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'rolldown';
import { buildForBrowsers } from './build-browser.mjs';
import { chunkGroups, LAZY_FILES } from './chunks.mjs';
import { forLoader } from './for-loader.mjs';

// In Jest's sandbox each look-up of a global costs as much as a small call, so the chunks take these once. Those that
// tests replace, such as `Date` and `Promise`, are not among them.
const BUILT_INS =
  'Array, ArrayBuffer, Boolean, Error, Map, Math, Number, Object, Reflect, Set, String, Symbol, Uint8Array, WeakMap, WeakSet';

const entryFiles = readdirSync('src', { recursive: true })
  .map((file) => file.replaceAll(path.sep, '/'))
  .filter((file) => /^(index\.ts|entries\/.*\.m?ts)$/.test(file));

const inputs = (extension) =>
  Object.fromEntries(
    entryFiles
      .filter((file) => file.endsWith(extension))
      .map((file) => [file.slice(0, -extension.length), `src/${file}`]),
  );

// CI builds once. Several of its steps then pack or read dist/ at the same time.
if (process.env.HEAPFS_KEEP_BUILD && existsSync('dist')) process.exit();
rmSync('dist', { recursive: true, force: true });

// heapfs/memfs has named exports beside its default one, and heapfs/chai is a function, as their users expect.
const checks = { mixedExports: false, commonJsVariableInEsm: false };
const common = { checks, platform: 'node', external: (id) => !id.startsWith('.') && !path.isAbsolute(id) };
const plain = await build({ ...common, input: inputs('.ts'), output: { format: 'cjs' }, write: false });
const entries = plain.output.filter(({ isEntry }) => isEntry);

await build({
  checks,
  platform: 'node',
  // Needed to cut the main entry in two.
  preserveEntrySignatures: 'allow-extension',
  plugins: [forLoader(entries, common.external)],
  output: {
    dir: 'dist',
    format: 'cjs',
    strict: true,
    comments: false,
    // Short names are quicker to parse. Functions, classes, exports and lines stay as they are, for stack traces.
    minify: { mangle: { toplevel: true, keepNames: true }, compress: false, codegen: { removeWhitespace: false } },
    minifyInternalExports: false,
    // One character beyond ASCII has the whole file decoded, and kept at two bytes a character.
    charset: 'ascii',
    intro: ({ isEntry }) => (isEntry ? '' : `const { ${BUILT_INS} } = globalThis;`),
    chunkFileNames: 'chunks/[name].js',
    codeSplitting: { includeDependenciesRecursively: false, groups: chunkGroups },
  },
});
for (const name of ['loader', 'code-cache']) copyFileSync(`scripts/${name}.cjs`, `dist/${name}.js`);

// Any lazy chunk may be the first to load. The loader throws if two need each other as they do.
const require = createRequire(import.meta.url);
for (const file of LAZY_FILES) {
  delete require.cache[require.resolve('../dist/loader.js')];
  require('../dist/loader.js').enter(file, { imports: {}, lazy: [], run: (load) => load(`./${file}`) });
}

// An ES module entry imports only packages and other entries, so `import` and `require` share one copy of all state.
// The resolve hook has a thread to itself, and starts sooner with its few lines from outside entries/ built in.
await build({
  input: inputs('.mts'),
  platform: 'node',
  external: (_id, importer) => importer !== undefined && !importer.endsWith('resolve-hook.mts'),
  makeAbsoluteExternalsRelative: false,
  output: { dir: 'dist', format: 'esm', entryFileNames: '[name].mjs' },
});

await buildForBrowsers();

const tsc = require.resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { stdio: 'inherit' });
