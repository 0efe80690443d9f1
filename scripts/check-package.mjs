// Checks the package as users get it: packed, and from a git URL, each installed in a project outside the checkout.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';

const scratch = mkdtempSync(path.join(os.tmpdir(), 'heapfs-package-'));

function run(cwd, command, ...args) {
  // On Windows, npm and npx are batch files, which only a shell can start.
  if (process.platform === 'win32' && /^np[mx]$/.test(command))
    return run(cwd, process.execPath, path.join(path.dirname(process.env.npm_execpath), `${command}-cli.js`), ...args);
  execFileSync(command, args, { cwd, stdio: 'inherit' });
}

/** The runners' entries are tried under their runners, by `npm run test:projects`. */
const PROGRAM = `
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { Configuration, Files, FileSystems, newFileSystem } from 'heapfs';

const require = createRequire(import.meta.url);
// Before anything has imported heapfs/host.
assert.ok(Files.isRegularFile(FileSystems.getDefault().getPath('program.mjs')));
for (const entry of ['', '/provider', '/host', '/zip', '/http', '/webdav', '/azure']) {
  const [imported, required] = [await import('heapfs' + entry), require('heapfs' + entry)];
  for (const name of Object.keys(required)) assert.equal(imported[name], required[name], entry + ': ' + name);
}
const disk = newFileSystem(Configuration.osX(), { files: { 'Caf\\u00e9.txt': 'text' } });
assert.equal(Files.readString(disk.getPath('cafe\\u0301.TXT')), 'text');
assert.deepEqual(disk.fs.globSync('*.txt'), ['Caf\\u00e9.txt']);
`;

/** Everyday calls load nothing but the core, and what loads later belongs to the same core. */
const LIGHT_PROGRAM = `
const assert = require('node:assert/strict');
const heapfs = require('heapfs');

const seen = new Set([__filename]);
const newlyLoaded = () => Object.keys(require.cache).filter((file) => !seen.has(file) && seen.add(file)).map((file) => require('node:path').basename(file)).sort();
function useEveryDay({ fs }) {
  fs.mkdirSync('folder');
  fs.writeFileSync('folder/a.txt', 'text');
  fs.renameSync('folder/a.txt', 'b.txt');
  fs.statSync('b.txt');
  assert.throws(() => fs.readFileSync('missing'), { code: 'ENOENT' });
  fs.promises.readdir('.');
  fs.promises.readFile('b.txt');
}

useEveryDay(heapfs.newFileSystem());
assert.deepEqual(newlyLoaded(), ['basics.js', 'core.js', 'index.js', 'loader.js']);
const disk = heapfs.newFileSystem(heapfs.Configuration.windows(), { files: { 'a.txt': 'text' } });
useEveryDay(disk);
assert.deepEqual(newlyLoaded(), ['file-trees.js', 'other-presets.js']);

// A late chunk loads whatever has become of the module cache and of fs.
require('node:fs').readFileSync = () => assert.fail('The loader used a replaced function.');
for (const file of Object.keys(require.cache)) delete require.cache[file];
assert.throws(() => heapfs.Files.size(disk.getPath('missing')), heapfs.NoSuchFileException);
`;

/** A setup entry leaves the engine alone, also while a program uses the real disk. */
const SETUP_PROGRAM = `
// Only then does the module cache show the chunks.
process.env.NODE_DISABLE_COMPILE_CACHE = '1';
require('heapfs/node-test/setup');
const assert = require('node:assert/strict');
const fs = require('node:fs');

fs.rmSync(fs.mkdtempSync('real-'), { recursive: true });
const isLoaded = (chunk) => Object.keys(require.cache).some((file) => file.endsWith(chunk));
assert.deepEqual([isLoaded('install.js'), isLoaded('core.js')], [true, false]);
`;

/** It runs twice: to fill the code cache, and from it. */
const CACHED_PROGRAM = `
require('heapfs/node-test/setup');
const assert = require('node:assert/strict');
const fs = require('node:fs');

const isFilled = process.platform !== 'win32' && process.argv[2] === 'again';
assert.equal(fs.existsSync('node_modules/.cache/heapfs'), isFilled);
require('heapfs/node-test').withFileSystem({ files: { 'a.txt': 'text' } }, () => {
  assert.equal(fs.readFileSync('a.txt', 'utf8'), 'text');
  // A chunk loads here, while calls go to memory.
  assert.throws(() => fs.cpSync('missing', 'copy'), { code: 'ENOENT' });
});
`;

/** A user's bundler finds every file, so that the result runs with no node_modules. */
const BUNDLED_PROGRAM = `
const assert = require('node:assert/strict');
const { Configuration, Files, FileSystems, newFileSystem } = require('heapfs');

const disk = newFileSystem(Configuration.osX(), { files: { 'Caf\\u00e9.txt': 'text' } });
assert.equal(Files.readString(disk.getPath('cafe\\u0301.TXT')), 'text');
assert.equal(disk.fs.globSync('*.txt').length, 1);
assert.ok(Files.isRegularFile(FileSystems.getDefault().getPath(__filename)));
`;

/** Two copies of it run in one worker, with automatic mocks and a mock of fs. */
const JEST_FILE = `
jest.unmock('heapfs');
jest.mock('fs', () => require('heapfs').newFileSystem().fs);
jest.mock('path', () => ({}));
const heapfs = require('heapfs');

test('late chunks and packages get no mocks', () => {
  const disk = heapfs.newFileSystem(heapfs.Configuration.osX(), { files: { 'Caf\\u00e9.txt': 'text' } });
  expect(heapfs.Files.readString(disk.getPath('cafe\\u0301.TXT'))).toBe('text');
  expect(disk.fs.globSync('*.{txt,md}')).toEqual(['Caf\\u00e9.txt']);
});

test('errors are of this realm', () => {
  expect(() => require('fs').readFileSync('missing')).toThrow(Error);
});

test('resetModules keeps one heapfs, which can be spied on', () => {
  jest.resetModules();
  expect(require('heapfs').Path).toBe(heapfs.Path);
  jest.spyOn(heapfs, 'diff').mockReturnValue('spied');
  expect(heapfs.diff()).toBe('spied');
});
`;

function tryLoader(project) {
  const outfile = path.join(scratch, 'bundled.cjs');
  buildSync({ stdin: { contents: BUNDLED_PROGRAM, resolveDir: project }, bundle: true, platform: 'node', outfile });
  run(scratch, process.execPath, outfile);

  for (const name of ['first', 'second']) writeFileSync(path.join(project, `${name}.test.js`), JEST_FILE);
  const config = JSON.stringify({ automock: true });
  run(project, process.execPath, path.resolve('node_modules/jest/bin/jest.js'), '--runInBand', '--config', config);
}

function tryInstalled(label, specifier) {
  const project = path.join(scratch, label);
  mkdirSync(project);
  writeFileSync(path.join(project, 'package.json'), '{ "private": true }');
  writeFileSync(path.join(project, 'program.mjs'), PROGRAM);
  writeFileSync(path.join(project, 'light.cjs'), LIGHT_PROGRAM);
  writeFileSync(path.join(project, 'setup.cjs'), SETUP_PROGRAM);
  writeFileSync(path.join(project, 'cached.cjs'), CACHED_PROGRAM);
  run(project, 'npm', 'install', '--silent', '--no-audit', '--no-fund', '--prefer-offline', specifier);
  for (const program of ['program.mjs', 'light.cjs', 'setup.cjs']) run(project, process.execPath, program);
  for (const turn of ['first', 'again']) run(project, process.execPath, 'cached.cjs', turn);
  const installed = readdirSync(path.join(project, 'node_modules')).filter((name) => !name.startsWith('.'));
  assert.ok(!installed.includes('webdav') && !installed.includes('@azure'), 'The optional peers were installed.');
  console.log(`Installed from ${label}, with: ${installed.join(', ')}`);
}

try {
  assert.doesNotMatch(readFileSync('package-lock.json', 'utf8'), /"resolved"/, 'The lock file names a registry.');
  run('.', 'npm', 'pack', '--silent', '--pack-destination', scratch);
  const tarball = path.join(scratch, readdirSync(scratch)[0]);
  run('.', 'npx', 'publint', '--strict', tarball);
  // Vitest cannot be required, so its entries are ES modules alone.
  const entries = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports);
  const ofVitest = entries.filter((entry) => entry.startsWith('./vitest'));
  run('.', 'npx', 'attw', tarball, '--format', 'table-flipped', '--exclude-entrypoints', ...ofVitest);
  run('.', 'npx', 'attw', tarball, '--format', 'table-flipped', '--profile', 'esm-only', '--entrypoints', ...ofVitest);
  tryInstalled('tarball', tarball);
  tryLoader(path.join(scratch, 'tarball'));
  tryInstalled('git', `git+${pathToFileURL('.').href}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
