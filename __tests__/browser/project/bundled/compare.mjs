// Bundles page.mjs with no aliases or polyfills, runs it in Chromium, and compares its results with Node's.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import { chromium } from 'playwright';
import * as vite from 'vite';
import webpack from 'webpack';
import { launchOptions } from '../chromium.mjs';
import { openState, probe, saveState } from './probes.mjs';

const entry = path.resolve('bundled/page-with-require.mjs');

async function withVite(resolve) {
  const onwarn = ({ message }) => assert.fail(message);
  const build = {
    write: false,
    modulePreload: false,
    chunkSizeWarningLimit: 1000,
    rollupOptions: { input: entry, onwarn },
  };
  const { output } = await vite.build({ configFile: false, logLevel: 'error', resolve, build });
  return output[0].code;
}

async function withEsbuild(more) {
  const options = { entryPoints: [entry], bundle: true, format: 'esm', platform: 'browser', write: false, ...more };
  const { warnings, outputFiles } = await esbuild.build(options);
  assert.deepEqual(warnings, []);
  return outputFiles[0].text;
}

async function withWebpack() {
  const output = { path: path.resolve('node_modules/.cache/webpack') };
  const options = { entry, output, mode: 'production', optimization: { minimize: false }, performance: false };
  const stats = await promisify(webpack)(options);
  assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString());
  return readFileSync(path.join(output.path, 'main.js'), 'utf8');
}

const BUNDLERS = {
  vite: () => withVite(),
  esbuild: () => withEsbuild({ minify: true }),
  webpack: withWebpack,
  // Conditions of the user's own switch off `module`.
  'vite with conditions': () => withVite({ conditions: ['browser'] }),
  'esbuild with conditions': () => withEsbuild({ conditions: ['browser'], entryPoints: ['bundled/page.mjs'] }),
};

const REFUSALS = [
  /scheme 'file' needs Node/,
  /scheme 'jar' needs Node/,
  /'windows-1252' is not supported\. In a browser/,
  /runAs\(\) cannot keep its user across an await/,
  /runAs\(\) cannot keep its user across an await/,
];

const forNode = { contents: "import { mount } from 'heapfs/host'; mount();", resolveDir: '.' };
await assert.rejects(withEsbuild({ entryPoints: [], stdin: forNode, logLevel: 'silent' }), /needs-node\.mjs/);

const saved = saveState();
const expected = await probe(saved);
const browser = await chromium.launch(launchOptions);
try {
  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.stack));
    const globals = () => page.evaluate(() => Object.keys(globalThis).sort());
    const before = await globals();
    await page.addScriptTag({ type: 'module', content: await bundle() });
    await page.waitForFunction('globalThis.probes').catch(() => assert.fail(`${name} did not load: ${errors}`));

    assert.deepEqual(await page.evaluate((bytes) => globalThis.probes.probe(bytes), saved), expected);
    assert.deepEqual(openState(await page.evaluate('probes.saveState()')), expected.saved);
    const refusals = await page.evaluate('probes.refusals()');
    REFUSALS.forEach((pattern, index) => assert.match(refusals[index], pattern));
    assert.deepEqual(await globals(), [...before, 'probes'].sort());
    assert.deepEqual(errors, []);
    console.log(`ok ${name}`);
  }

  const page = await browser.newPage();
  const started = page.waitForEvent('worker');
  const code = await withEsbuild({ format: 'iife' });
  await page.evaluate((text) => void new globalThis.Worker(URL.createObjectURL(new Blob([text]))), code);
  assert.deepEqual(await (await started).evaluate((bytes) => globalThis.probes.probe(bytes), saved), expected);
  console.log('ok in a worker');
} finally {
  await browser.close();
}
