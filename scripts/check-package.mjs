// Checks the package as users get it: packed, and from a git URL, each installed in a project outside the checkout.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const scratch = mkdtempSync(path.join(os.tmpdir(), 'heapfs-package-'));
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, stdio: 'inherit' });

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
const hasRest = () => Object.keys(require.cache).some((file) => file.endsWith('rest.js'));

const disk = heapfs.newFileSystem(heapfs.Configuration.windows(), { files: { 'a.txt': 'text' } });
disk.fs.writeFileSync('b.txt', disk.fs.readFileSync('a.txt'));
disk.fs.promises.readdir('.');
assert.deepEqual(Object.keys(require.cache).map((file) => disk.path.basename(file)), ['light.cjs', 'index.js', 'core.js']);

// As jest.resetModules() does.
for (const file of Object.keys(require.cache)) delete require.cache[file];
assert.throws(() => heapfs.Files.size(disk.getPath('missing')), heapfs.NoSuchFileException);
assert.ok(hasRest());
`;

function tryInstalled(label, specifier) {
  const project = path.join(scratch, label);
  mkdirSync(project);
  writeFileSync(path.join(project, 'package.json'), '{ "private": true }');
  writeFileSync(path.join(project, 'program.mjs'), PROGRAM);
  writeFileSync(path.join(project, 'light.cjs'), LIGHT_PROGRAM);
  run(project, 'npm', 'install', '--silent', '--no-audit', '--no-fund', '--prefer-offline', specifier);
  for (const program of ['program.mjs', 'light.cjs']) run(project, process.execPath, program);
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
  tryInstalled('git', `git+${pathToFileURL('.').href}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
