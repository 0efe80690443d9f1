// Builds dist/. The core becomes one file, because a test runner pays for every module again in every test file.
import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'rolldown';

const entryFiles = readdirSync('src', { recursive: true })
  .map((file) => file.replaceAll(path.sep, '/'))
  .filter((file) => /^(index\.ts|entries\/.*\.m?ts)$/.test(file));

const inputs = (extension) =>
  Object.fromEntries(
    entryFiles
      .filter((file) => file.endsWith(extension))
      .map((file) => [file.slice(0, -extension.length), `src/${file}`]),
  );

/** Two rewrites that make the files quicker to load. */
const leanChunks = {
  name: 'lean-chunks',
  renderChunk: (code) =>
    code
      // One character beyond ASCII has the whole file decoded, and kept at two bytes a character.
      .replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      // Only a `let` can change after loading, and so needs its getter.
      .replace(
        /^Object\.defineProperty\(exports, "([\w$]+)", \{[^}]*return ([\w$]+);\s*\}\s*\}\);/gm,
        (getter, name, value) => (code.includes(`\nlet ${value}`) ? getter : `exports.${name} = ${value};`),
      ),
};

rmSync('dist', { recursive: true, force: true });

await build({
  input: inputs('.ts'),
  platform: 'node',
  external: (id) => !id.startsWith('.') && !path.isAbsolute(id),
  preserveEntrySignatures: 'strict',
  plugins: [leanChunks],
  output: {
    dir: 'dist',
    format: 'cjs',
    strict: true,
    esModule: true,
    comments: false,
    chunkFileNames: 'chunks/[name].js',
    codeSplitting: { groups: [{ name: 'core', test: /src[\\/]index\.ts$/ }] },
  },
});

// An ES module entry imports only packages and CommonJS entries, so `import` and `require` share one copy of all state.
const modules = inputs('.mts');
if (Object.keys(modules).length > 0) {
  await build({
    input: modules,
    platform: 'node',
    external: (_id, importer) => importer !== undefined,
    makeAbsoluteExternalsRelative: false,
    output: { dir: 'dist', format: 'esm', entryFileNames: '[name].mjs' },
  });
}

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { stdio: 'inherit' });
