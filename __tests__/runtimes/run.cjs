// node __tests__/runtimes/run.cjs [part of a case's name]
// Packs heapfs, installs it with Bun and Deno in a project outside the checkout, and runs cases.cjs there.
//   HEAPFS_RUNTIMES   a folder to install in and keep, so that a later run is quick
const { execFile, execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { cases, PACKAGES } = require('./cases.cjs');

const CHECKOUT = path.join(__dirname, '..', '..');
const NOBODY = 65534;
const [only = ''] = process.argv.slice(2);
const home = fs.realpathSync(process.env.HEAPFS_RUNTIMES ?? fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-runtimes-')));
const project = path.join(home, 'project');

/** The makers' packages hold the programs, so no install script has to run. */
const PROGRAMS = {
  bun: `@oven/bun-${process.platform}-${process.arch.replace('arm64', 'aarch64')}/bin/bun`,
  deno: `@deno/${process.platform}-${process.arch}${process.platform === 'linux' ? '-glibc' : ''}/deno`,
};

function install() {
  const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, stdio: 'pipe' });
  const { name, version } = require(path.join(CHECKOUT, 'package.json'));
  // The name is new each time, so that npm does not take it for one that it has.
  const tarball = path.join(home, `${name}-${Date.now()}.tgz`);
  npm(CHECKOUT, 'pack', '--pack-destination', home);
  fs.renameSync(path.join(home, `${name}-${version}.tgz`), tarball);

  // The scenarios are those that Node's runners go through.
  for (const folder of ['assets', 'packages', 'scenarios', 'src'])
    fs.cpSync(path.join(__dirname, '../projects/user', folder), path.join(project, folder), { recursive: true });
  fs.cpSync(path.join(__dirname, 'project'), project, { recursive: true });
  const devDependencies = {
    ...PACKAGES,
    heapfs: `file:${tarball}`,
    'required-dependency': 'file:packages/required',
    'imported-dependency': 'file:packages/imported',
  };
  const declare = (devDependencies) =>
    fs.writeFileSync(path.join(project, 'package.json'), JSON.stringify({ private: true, devDependencies }));
  declare(devDependencies);
  npm(project, 'install', '--ignore-scripts', '--prefer-offline', '--install-links', '--no-audit', '--no-fund');
  fs.rmSync(tarball);
  // Deno finds `npm:heapfs` only if it is listed as one from a registry is.
  declare(Object.fromEntries(Object.keys(devDependencies).map((each) => [each, '*'])));
}

/** Every file of the project but its packages, with its size and time: a relative path that escapes lands here. */
function inventory(directory = project) {
  return fs.readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(directory, entry.name);
    if (entry.isDirectory()) return entry.name === 'node_modules' ? [] : [file, ...inventory(file)];
    const { size, mtimeMs } = fs.lstatSync(file);
    return [`${file} ${size} ${mtimeMs}`];
  });
}

/** What is wrong with one case, if anything. */
async function problemsOf({ program, args, env, fails = false, prints, neverPrints = [] }) {
  const [canary, scratch] = ['canary', 'scratch'].map((name) => fs.mkdtempSync(`/tmp/heapfs-${name}-`));
  // The real disk refuses nothing to root, so it would not be a fair comparison.
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) for (const directory of [home, project, canary, scratch]) fs.chownSync(directory, NOBODY, NOBODY);
  const options = {
    ...user,
    cwd: project,
    timeout: 120_000,
    env: {
      ...{
        PATH: process.env.PATH,
        HOME: '/nonexistent',
        XDG_CACHE_HOME: scratch,
        CI: 'true',
        NO_COLOR: '1',
        HEAPFS_CANARY: canary,
      },
      ...{ DO_NOT_TRACK: '1', BUN_ENABLE_CRASH_REPORTING: '0', DENO_NO_UPDATE_CHECK: '1' },
      ...env,
    },
  };
  const before = new Set(inventory());
  const file = path.join(project, 'node_modules', PROGRAMS[program]);
  const { error, output } = await new Promise((resolve) => {
    execFile(file, args, options, (error, stdout, stderr) => resolve({ error, output: stdout + stderr }));
  });

  const problems = [
    ...prints.filter((pattern) => !pattern.test(output)).map((pattern) => `It did not print ${pattern}.`),
    ...neverPrints.filter((pattern) => pattern.test(output)).map((pattern) => `It printed ${pattern}.`),
  ];
  if (error?.killed) problems.push('It did not end.');
  else if (Boolean(error) !== fails) problems.push(fails ? 'It should have failed.' : `It failed: ${error.code}`);
  const escaped = fs.existsSync(canary) ? fs.readdirSync(canary) : ['the canary’s removal'];
  escaped.push(...inventory().filter((entry) => !before.delete(entry)), ...before);
  if (escaped.length > 0) problems.push(`This reached the real disk: ${escaped.join(', ')}`);
  for (const directory of [canary, scratch]) fs.rmSync(directory, { recursive: true, force: true });
  return problems.length > 0 ? [output, ...problems] : [];
}

async function main() {
  const pending = cases.filter(({ name }) => name.includes(only));
  const total = pending.length;
  if (total === 0) throw new Error(`No case has “${only}” in its name.`);
  install();
  let failed = 0;
  const work = async () => {
    for (let each = pending.shift(); each; each = pending.shift()) {
      const problems = await problemsOf(each);
      console.log([`${problems.length > 0 ? 'FAIL' : 'ok  '} ${each.name}`, ...problems].join('\n'));
      if (problems.length > 0) failed++;
    }
  };
  await Promise.all([work(), work()]);
  console.log(`Bun and Deno: ${total - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
}

main().finally(() => process.env.HEAPFS_RUNTIMES ?? fs.rmSync(home, { recursive: true, force: true }));
