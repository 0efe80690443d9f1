// npm run test:browser [part of a case's name]
// Packs heapfs, installs it in a copy of ./project outside the checkout, and runs the cases of cases.cjs there.
//   HEAPFS_CHROMIUM   the browser. By default `chromium` on the PATH
//   HEAPFS_PROJECTS   a folder to install in and keep, so that a later run is quick
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { cases, packages } = require('./cases.cjs');

const CHECKOUT = path.join(__dirname, '..', '..');
const TIME_LIMIT_MS = 240_000;
const [only = ''] = process.argv.slice(2);
const home = fs.realpathSync(process.env.HEAPFS_PROJECTS ?? fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-browser-')));
const project = path.join(home, 'browser');

function findChromium() {
  const onPath = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, 'chromium'));
  const found = process.env.HEAPFS_CHROMIUM ?? onPath.find(fs.existsSync);
  if (!found) throw new Error('Install Chromium, or name it in HEAPFS_CHROMIUM.');
  return found;
}

function execute(program, args, cwd, more) {
  // What npm tells its scripts about this checkout must not steer the install.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_(registry|cache|userconfig))/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD: '1', CI: 'true', ...more };
  return new Promise((resolve) => {
    execFile(program, args, { cwd, env, timeout: TIME_LIMIT_MS, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      resolve({ error, output: stripVTControlCharacters(stdout + stderr) }),
    );
  });
}

async function npm(cwd, ...args) {
  const { error, output } = await execute('npm', args, cwd);
  if (error) throw new Error(`npm ${args.join(' ')} failed:\n${output}`);
}

async function install() {
  await npm(CHECKOUT, 'pack', '--pack-destination', home);
  const { name, version } = require(path.join(CHECKOUT, 'package.json'));
  // The name is new each time, so that npm does not take it for one that it has.
  const tarball = path.join(home, `${name}-${Date.now()}.tgz`);
  fs.renameSync(path.join(home, `${name}-${version}.tgz`), tarball);
  fs.cpSync(path.join(__dirname, 'project'), project, { recursive: true });
  const devDependencies = {
    ...packages,
    heapfs: `file:${tarball}`,
    'required-dependency': 'file:packages/required',
    'imported-dependency': 'file:packages/imported',
  };
  fs.writeFileSync(path.join(project, 'package.json'), JSON.stringify({ private: true, devDependencies }));
  await npm(project, 'install', '--ignore-scripts', '--prefer-offline', '--install-links', '--no-audit', '--no-fund');
  fs.rmSync(tarball);
}

/** What is wrong with one case, if anything. */
async function problemsOf({ args, fails = false, prints, shows = false }, chromium) {
  const canary = fs.mkdtempSync(path.join(home, 'canary-'));
  const { error, output } = await execute('node', args, project, { HEAPFS_CANARY: canary, HEAPFS_CHROMIUM: chromium });
  const problems = prints.filter((pattern) => !pattern.test(output)).map((pattern) => `It did not print ${pattern}.`);
  if (error?.killed) problems.push('It did not end.');
  else if (Boolean(error) !== fails) problems.push(fails ? 'It should have failed.' : 'It failed.');
  const escaped = fs.readdirSync(canary);
  if (escaped.length > 0) problems.push(`This reached the real disk: ${escaped.join(', ')}`);
  fs.rmSync(canary, { recursive: true });
  if (shows && problems.length === 0) console.log(output.trim());
  return problems.length > 0 ? [output, ...problems] : [];
}

async function main() {
  const chosen = cases.filter(({ name }) => name.includes(only));
  if (chosen.length === 0) throw new Error(`No case has “${only}” in its name.`);
  const chromium = findChromium();
  await install();

  let failed = 0;
  const pending = [...chosen];
  const work = async () => {
    for (let each = pending.shift(); each; each = pending.shift()) {
      const problems = await problemsOf(each, chromium);
      console.log([`${problems.length > 0 ? 'FAIL' : 'ok  '} ${each.name}`, ...problems].join('\n'));
      if (problems.length > 0) failed++;
    }
  };
  await Promise.all([work(), work()]);
  console.log(`Browsers: ${chosen.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
}

main().finally(() => process.env.HEAPFS_PROJECTS ?? fs.rmSync(home, { recursive: true, force: true }));
