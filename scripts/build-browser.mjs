// Builds dist/browser/: the same source on src/runtime/browser/, with the libraries that stand for Node's modules inside.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { build } from 'rolldown';

const OUTPUT = 'dist/browser';
const RUNTIME = path.resolve('src/runtime');
const inBrowser = (name) =>
  ['ts', 'mts'].map((end) => path.join(RUNTIME, 'browser', `${name}.${end}`)).find(existsSync);

const ENTRIES = {
  index: 'src/index.ts',
  provider: 'src/entries/provider.ts',
  memfs: 'src/entries/memfs.ts',
  'needs-node': 'src/testing/browser/needs-node.ts',
  vitest: 'src/testing/browser/vitest.mts',
  'vitest-setup': 'src/testing/browser/vitest-setup.mts',
  'vitest-modules': 'src/testing/browser/vitest-modules.mts',
};

/** For the code outside the engine, and for the libraries. */
const BUILT_INS = {
  'node:assert/strict': inBrowser('assert'),
  'node:async_hooks': inBrowser('async-context'),
  'node:buffer': inBrowser('bytes'),
  'node:events': 'events/',
  'node:stream': 'readable-stream',
  'node:util': inBrowser('values'),
  buffer: 'buffer/',
  events: 'events/',
  'process/': inBrowser('global-process'),
};

const swapRuntime = {
  name: 'swap-runtime',
  async resolveId(id, importer) {
    if (Object.hasOwn(BUILT_INS, id)) return this.resolve(BUILT_INS[id], importer);
    if (isBuiltin(id)) this.error(`${importer} is in the browser build, so it cannot import ${id}.`);
    if (!importer || !id.startsWith('.')) return null;
    const { dir, name } = path.parse(path.resolve(path.dirname(importer), id));
    return (dir === RUNTIME && inBrowser(name)) || null;
  },
  // heapfs/memfs makes `module.exports` its default export. An ES module has none, so it gets a copy of its names.
  transform(code, id) {
    if (id !== path.resolve(ENTRIES.memfs)) return null;
    return `const module = { get exports() { return { createFsFromVolume, disk, fs, memfs, vol, Volume }; } };\n${code}`;
  },
};

/** path-unified is Node's `path`, under the MIT licence, but comes without its text. */
function pathLicence(author) {
  const terms = readFileSync('LICENSE', 'utf8');
  return `Copyright ${author}, and Node.js contributors\n\n${terms.slice(terms.indexOf('Permission')).trim()}`;
}

/** The licence of each library in the bundle. */
function notices(chunks) {
  const ids = chunks.flatMap(({ moduleIds = [] }) => moduleIds.map((id) => id.replaceAll(path.sep, '/')));
  const folders = new Set(ids.flatMap((id) => /.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id) ?? []));
  return [...folders].sort().map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    if (!file && name !== 'path-unified') throw new Error(`${name} is in the browser build, and has no licence file.`);
    const text = file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : pathLicence(author);
    return { title: `${name} ${version} (${license})`, text };
  });
}

/**
 * Jest's jsdom environment resolves the same conditions as a bundler that lacks `module`. Both get this file, which
 * leads to the build for Node. Only the bundler then follows the `browser` field of package.json to the other.
 */
function writeGate(nodeFile, browserFile) {
  const specifier = JSON.stringify(path.posix.relative(OUTPUT, nodeFile));
  const gate = browserFile.replace(/\.mjs$/, '-gate');
  const names = `export * from ${specifier};\n`;
  const whole = `import * as entry from ${specifier};\nexport default /* @__PURE__ */ Reflect.get(entry, 'default');\n`;
  writeFileSync(`${gate}.mjs`, names + whole);
  if (browserFile.endsWith('/index.mjs')) writeFileSync(`${gate}.d.mts`, names);
}

export async function buildForBrowsers() {
  const { output } = await build({
    input: ENTRIES,
    platform: 'browser',
    external: ['vitest'],
    plugins: [swapRuntime],
    preserveEntrySignatures: 'allow-extension',
    transform: {
      target: 'es2022',
      inject: { process: [inBrowser('global-process'), '*'] },
      // path-unified would otherwise give the page a global `process`.
      define: { 'typeof window': "'undefined'" },
    },
    output: {
      dir: OUTPUT,
      format: 'esm',
      entryFileNames: '[name].mjs',
      chunkFileNames: 'chunks/[name].mjs',
      comments: false,
      postBanner: '/*! heapfs (MIT). The licences of the libraries in it are in heapfs/dist/browser/LICENSES.txt. */',
    },
  });
  for (const [file, target] of Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).browser))
    writeGate(file, target);
  const texts = notices(output).map(({ title, text }) => `${title}\n\n${text}\n`);
  writeFileSync(`${OUTPUT}/LICENSES.txt`, texts.join(`\n${'-'.repeat(80)}\n\n`));
}
