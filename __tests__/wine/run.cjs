// bash .ci/wine [part of a case's name]
// Packs heapfs, installs it in a copy of ./user on drive D: of a new Wine prefix, and runs the cases below there.
//   HEAPFS_WINDOWS_NODE   the path of node.exe
//   HEAPFS_WINE           a folder to install in and keep, so that a later run is quick
const { execFile, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { promisify, stripVTControlCharacters } = require('node:util');
const { cases, manifest } = require('./cases.cjs');

const CHECKOUT = path.join(__dirname, '..', '..');
const TIME_LIMIT_MS = 240_000;
const [only = ''] = process.argv.slice(2);
const home = process.env.HEAPFS_WINE ?? fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-wine-'));
const prefix = path.join(home, 'prefix');
const projects = { C: path.join(prefix, 'drive_c', 'my project'), D: path.join(home, 'drive_d', 'my project') };
const execute = promisify(execFile);

const wineVariables = {
  PATH: process.env.PATH,
  // Wine links a prefix's folders to those of the home directory.
  HOME: home,
  LANG: 'C.UTF-8',
  WINEPREFIX: prefix,
  WINEDEBUG: '-all',
  // Otherwise a new prefix offers to download Mono and Gecko, and adds to the desktop's menus.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  // A new prefix of Wine 8 says that it is Windows 7.
  NODE_SKIP_PLATFORM_CHECK: '1',
  CI: 'true',
};

let logs = 0;

/** The output goes through a file, because Wine 8 cannot give Node a pipe. */
async function wine(args, { cwd = home, env } = {}) {
  const log = path.join(home, `${logs++}.log`);
  const output = fs.openSync(log, 'w');
  const options = { cwd, env: { ...wineVariables, ...env }, stdio: ['ignore', output, output], timeout: TIME_LIMIT_MS };
  const [status] = await once(spawn('wine', args, options), 'exit');
  fs.closeSync(output);
  return { status, output: stripVTControlCharacters(fs.readFileSync(log, 'utf8')) };
}

async function createPrefix() {
  if (fs.existsSync(prefix)) return;
  const { status, output } = await wine(['wineboot', '--init']);
  if (status !== 0) throw new Error(`Wine did not start:\n${output}`);
  // Z: is the whole real disk, and some cases delete files that should be only in memory.
  fs.unlinkSync(path.join(prefix, 'dosdevices', 'z:'));
  fs.symlinkSync(path.dirname(projects.D), path.join(prefix, 'dosdevices', 'd:'));
  fs.copyFileSync(process.env.HEAPFS_WINDOWS_NODE, path.join(prefix, 'drive_c', 'node.exe'));
}

async function install() {
  // The name is new each time, so that npm does not take it for one that it has.
  const destination = fs.mkdtempSync(path.join(home, 'packed-'));
  await execute('npm', ['pack', '--pack-destination', destination], { cwd: CHECKOUT });
  const [tarball] = fs.readdirSync(destination);
  fs.cpSync(path.join(__dirname, 'user'), projects.D, { recursive: true });
  fs.writeFileSync(path.join(projects.D, 'package.json'), JSON.stringify(manifest(path.join(destination, tarball))));
  const flags = ['--os=win32', '--ignore-scripts', '--prefer-offline', '--no-bin-links', '--no-audit', '--no-fund'];
  await execute('npm', ['install', ...flags], { cwd: projects.D });
}

async function main() {
  if (!process.env.HEAPFS_WINDOWS_NODE) throw new Error('Set HEAPFS_WINDOWS_NODE, as .ci/wine does.');
  const pending = cases.filter(({ name }) => name.includes(only));
  const total = pending.length;
  if (total === 0) throw new Error(`No case has “${only}” in its name.`);

  fs.mkdirSync(projects.D, { recursive: true });
  await Promise.all([createPrefix(), install()]);
  fs.rmSync(projects.C, { recursive: true, force: true });
  await execute('cp', ['--archive', '--link', projects.D, projects.C]);

  let failed = 0;
  const work = async () => {
    for (let each = pending.shift(); each; each = pending.shift()) {
      const { name, drive, args, env, prints } = each;
      const { status, output } = await wine(['C:\\node.exe', ...args], { cwd: projects[drive], env });
      const count = prints.exec(output)?.[1];
      const hasPassed = status === 0 && count !== undefined;
      console.log(hasPassed ? `ok   ${name} (${count} tests)` : `FAIL ${name}\n${output}`);
      if (!hasPassed) failed++;
    }
  };
  await Promise.all([work(), work()]);
  console.log(`Wine: ${total - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
}

main().finally(async () => {
  // It ends what still runs in this prefix, and fails if nothing does.
  await execute('wineserver', ['--kill'], { env: wineVariables }).catch(() => {});
  if (!process.env.HEAPFS_WINE) fs.rmSync(home, { recursive: true, force: true });
});
