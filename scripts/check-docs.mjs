// Compiles every `ts` block of the manual against the build, and runs those not marked `ts no-run`: under the runner
// whose entry the block imports, or else under Node. It checks the given pages, or all pages and their links.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { transformSync } from 'esbuild';

const PROJECT = path.resolve('.cache/docs');
const chosen = process.argv.slice(2);
const pages = chosen.length > 0 ? chosen : ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)];
const write = (name, text) => writeFileSync(path.join(PROJECT, name), text);
const node = (...args) => execFileSync(process.execPath, args, { cwd: PROJECT, stdio: 'inherit', timeout: 120_000 });
const tool = (file) => path.resolve('node_modules', file);

function anchorsOf(page) {
  const headings = readFileSync(page, 'utf8').match(/(?<=^#+ ).*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function checkLinks(page, text) {
  for (const [link, file, anchor] of text
    .replace(/```[^]*?```|`[^`\n]*`/g, '')
    .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]+))?\)/g)) {
    const target = file === '' ? page : path.join(path.dirname(page), file);
    if (!existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)))
      throw new Error(`${page}: broken link ${link}`);
  }
}

rmSync(PROJECT, { recursive: true, force: true });
mkdirSync(PROJECT, { recursive: true });
for (const name of ['package.json', 'dist'])
  cpSync(name, path.join(PROJECT, 'node_modules/heapfs', name), { recursive: true });

const files = { node: [], jest: [], vitest: [], 'node-test': [], 'no-run': [] };
for (const page of pages) {
  const text = readFileSync(page, 'utf8');
  if (chosen.length === 0) checkLinks(page, text);
  for (const { 1: noRun, 2: code, index } of text.matchAll(/^```ts( no-run)?\n([^]*?)^```/gm)) {
    const runner = /from 'heapfs\/(jest|vitest|node-test)'/.exec(code)?.[1] ?? 'node';
    const line = text.slice(0, index).split('\n').length;
    const name = `${path.basename(page, '.md')}-line-${line}.${runner === 'jest' ? 'cts' : 'mts'}`;
    const output = name.replace(/ts$/, 'js');
    write(name, code);
    write(
      output,
      transformSync(code, { loader: 'ts', target: 'node20', format: runner === 'jest' ? 'cjs' : 'esm' }).code,
    );
    files[noRun ? 'no-run' : runner].push(output);
  }
}

const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  module: 'node16',
  target: 'es2022',
  lib: ['esnext'],
  types: ['node', 'jest'],
};
write('package.json', JSON.stringify({ private: true }));
write('tsconfig.json', JSON.stringify({ compilerOptions }));
const jest = {
  testMatch: files.jest.map((file) => `**/${file}`),
  setupFilesAfterEnv: ['heapfs/jest/setup'],
  transform: {},
};
write('jest.config.json', JSON.stringify(jest));
write(
  'vitest.config.mjs',
  `export default ${JSON.stringify({ test: { include: files.vitest, setupFiles: ['heapfs/vitest/setup'] } })};`,
);

node(tool('typescript/bin/tsc'));
for (const file of files.node) node(file);
if (files.jest.length > 0) node(tool('jest/bin/jest.js'), '--ci=false');
if (files.vitest.length > 0) node(tool('vitest/vitest.mjs'), 'run');
for (const file of files['node-test']) node('--import', 'heapfs/node-test/setup', file);

const total = Object.values(files).flat().length;
console.log(`${total} examples compile, and ${total - files['no-run'].length} of them ran`);
