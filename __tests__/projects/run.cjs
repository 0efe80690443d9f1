// npm run test:projects [part of a case's name]
// Packs heapfs, installs it in copies of ./user outside the checkout, and runs the cases of matrix.cjs there.
//   HEAPFS_NODE_20 and so on   the folder of that Node. Without it the case runs on this Node, and says so. CI needs all.
//   HEAPFS_PROJECTS            a folder to install in and keep, so that a later run is quick
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { installations, PNPM } = require('./installations.cjs');
const { matrix } = require('./matrix.cjs');

const CHECKOUT = path.join(__dirname, '..', '..');
const TIME_LIMIT_MS = 240_000;
const [only = ''] = process.argv.slice(2);
const home = fs.realpathSync(process.env.HEAPFS_PROJECTS ?? fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-projects-')));

function nodeFolder(major) {
  const folder = process.env[`HEAPFS_NODE_${major}`];
  if (!folder && process.env.CI) throw new Error(`Set HEAPFS_NODE_${major}, as .ci/user-projects does.`);
  return folder;
}

function execute(program, args, { cwd, node, env }) {
  // On Windows, npm and npx are batch files, which only a shell can start.
  if (process.platform === 'win32' && /^np[mx]$/.test(program)) {
    const script = path.join(path.dirname(process.env.npm_execpath), `${program}-cli.js`);
    return execute('node', [script, ...args], { cwd, node, env });
  }
  const PATH = [node && nodeFolder(node), process.env.PATH].filter(Boolean).join(path.delimiter);
  // What npm tells its scripts about this checkout must not steer the installs.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_(registry|cache|userconfig))/.test(name),
  );
  const options = {
    cwd,
    env: { ...Object.fromEntries(inherited), PATH, ...env },
    timeout: TIME_LIMIT_MS,
    maxBuffer: 2 ** 26,
  };
  return new Promise((resolve) => {
    execFile(program, args, options, (error, stdout, stderr) =>
      resolve({ error, output: stripVTControlCharacters(stdout + stderr) }),
    );
  });
}

async function succeed(program, args, options) {
  const { error, output } = await execute(program, args, options);
  if (error) throw new Error(`${program} ${args.join(' ')} failed:\n${output}`);
}

/** The name is new each time, so that no package manager takes it for one that it has. */
async function pack() {
  await succeed('npm', ['pack', '--pack-destination', home], { cwd: CHECKOUT });
  const { name, version } = require(path.join(CHECKOUT, 'package.json'));
  const tarball = path.join(home, `${name}-${Date.now()}.tgz`);
  fs.renameSync(path.join(home, `${name}-${version}.tgz`), tarball);
  return tarball;
}

async function install(name, tarball) {
  const { manager, node, packages, adds } = installations[name];
  const cwd = path.join(home, name);
  fs.cpSync(path.join(__dirname, 'user'), cwd, { recursive: true });
  if (adds) fs.cpSync(adds, cwd, { recursive: true });
  const devDependencies = {
    ...packages,
    heapfs: `file:${tarball}`,
    'required-dependency': 'file:packages/required',
    'imported-dependency': 'file:packages/imported',
  };
  fs.writeFileSync(path.join(cwd, 'package.json'), JSON.stringify({ name, private: true, devDependencies }));
  const flags = ['install', '--ignore-scripts', '--prefer-offline'];
  if (manager === 'npm') await succeed('npm', [...flags, '--install-links', '--no-audit', '--no-fund'], { cwd, node });
  else await succeed('npx', ['--yes', PNPM, ...flags, '--no-frozen-lockfile'], { cwd, node });
}

/** Every file of the project but its packages, with its size and time: a relative path that escapes lands here. */
function inventory(project) {
  const tops = fs.readdirSync(project).filter((name) => !['node_modules', 'coverage', '.tap'].includes(name));
  const below = (top) => (fs.statSync(top).isDirectory() ? fs.readdirSync(top, { recursive: true }) : ['']);
  return tops.flatMap((top) =>
    below(path.join(project, top)).map((name) => {
      const { size, mtimeMs } = fs.statSync(path.join(project, top, name));
      return `${path.join(top, name)} ${size} ${mtimeMs}`;
    }),
  );
}

/** What is wrong with one case, if anything. */
async function problemsOf({ installation, node, args, env, fails = false, prints }) {
  const cwd = path.join(home, installation);
  const canary = fs.mkdtempSync('/tmp/heapfs-canary-');
  const before = new Set(inventory(cwd));
  const { error, output } = await execute('node', args, {
    cwd,
    node,
    env: { ...env, CI: 'true', HEAPFS_CANARY: canary },
  });

  const problems = prints.filter((pattern) => !pattern.test(output)).map((pattern) => `It did not print ${pattern}.`);
  if (error?.killed) problems.push('It did not end.');
  else if (Boolean(error) !== fails) problems.push(fails ? 'It should have failed.' : 'It failed.');
  const escaped = fs.existsSync(canary) ? fs.readdirSync(canary) : ['the canary’s removal'];
  escaped.push(...inventory(cwd).filter((entry) => !before.delete(entry)), ...before);
  if (escaped.length > 0) problems.push(`This reached the real disk: ${escaped.join(', ')}`);
  fs.rmSync(canary, { recursive: true, force: true });
  return problems.length > 0 ? [output, ...problems] : [];
}

const turns = new Map();

/** Cases that name the same thing as `shares`, such as a tool's folder, run one after the other. */
function inTurn(shared, action) {
  if (shared === undefined) return action();
  return turns.set(shared, Promise.resolve(turns.get(shared)).then(action)).get(shared);
}

async function main() {
  const runnable = ({ installation, node }) =>
    nodeFolder(node) || parseInt(process.versions.node) >= (installations[installation].node ?? 0);
  const chosen = matrix.filter(({ name }) => name.includes(only));
  if (chosen.length === 0) throw new Error(`No case has “${only}” in its name.`);
  for (const { name } of chosen.filter((each) => !runnable(each))) console.log(`skip ${name}: it needs a newer Node`);
  const pending = chosen.filter(runnable);
  const total = pending.length;

  const tarball = await pack();
  const needed = new Set(pending.map(({ installation }) => installation));
  await Promise.all([...needed].map((name) => install(name, tarball)));
  fs.rmSync(tarball);

  let failed = 0;
  const work = async () => {
    for (let each = pending.shift(); each; each = pending.shift()) {
      const problems = await inTurn(each.shares, () => problemsOf(each));
      const substitute = nodeFolder(each.node) ? '' : ` (run on ${process.version} instead)`;
      console.log([`${problems.length > 0 ? 'FAIL' : 'ok  '} ${each.name}${substitute}`, ...problems].join('\n'));
      if (problems.length > 0) failed++;
    }
  };
  await Promise.all(Array.from({ length: Math.min(4, os.availableParallelism()) }, work));
  console.log(`User projects: ${total - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
}

main().finally(() => process.env.HEAPFS_PROJECTS ?? fs.rmSync(home, { recursive: true, force: true }));
