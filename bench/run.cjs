// npm run bench: heapfs beside its peers, as ratios from one run. docs/benchmarks.md has the method.
//   npm run bench -- speed stat   runs one section, and only the workloads with that in their name
const { execFileSync } = require('node:child_process');
const { mkdtempSync, readFileSync, rmSync } = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { printTable, ratio } = require('./table.cjs');
const { median } = require('./timing.cjs');
const { workloads } = require('./workloads.cjs');

const PROCESSES = 3;
const [chosen, only = ''] = process.argv.slice(2);

const node = (args, options) =>
  execFileSync(process.execPath, ['--expose-gc', ...args], { encoding: 'utf8', stdio: 'pipe', ...options });
const measure = (...args) => JSON.parse(node([path.join(__dirname, 'measure.cjs'), ...args]));

function measureInJest(subject) {
  const scratch = mkdtempSync(path.join(os.tmpdir(), 'heapfs-'));
  const env = { ...process.env, BENCH_SUBJECT: subject, BENCH_ONLY: only, BENCH_OUTPUT: path.join(scratch, 'result') };
  const config = { rootDir: __dirname, testMatch: ['**/in-jest.cjs'], transform: {} };
  try {
    node([require.resolve('jest/bin/jest'), '--config', JSON.stringify(config)], { env });
    return JSON.parse(readFileSync(env.BENCH_OUTPUT, 'utf8'));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** The subjects take turns, so that a slow spell of the machine falls on all of them. */
function medianTimes(subjects, timeOf) {
  const attempt = (subject) => {
    try {
      return timeOf(subject);
    } catch (error) {
      // A peer may not run on this Node at all. heapfs must.
      if (subject.startsWith('heapfs')) throw error;
      return {};
    }
  };
  const rounds = Array.from({ length: PROCESSES }, () => subjects.map(attempt));
  return subjects.map((subject, column) => {
    const entries = Object.keys(rounds[0][column]).map((name) => {
      const times = rounds.map((round) => round[column][name]);
      const failure = times.find((time) => typeof time !== 'number');
      if (failure && subject.startsWith('heapfs')) throw new Error(`${subject}, ${name}: ${failure}`);
      return [name, failure ?? median(times)];
    });
    return Object.fromEntries(entries);
  });
}

function printSpeed(title, others, timeOf) {
  const [own, ...results] = medianTimes(['heapfs', ...others], timeOf);
  const names = Object.keys(own);
  const rows = names.map((name) => [
    name,
    own[name].toFixed(2),
    ...results.map((each) => ratio(each[name], own[name])),
  ]);
  const everyday = names.filter((name) => !workloads[name].isBulk);
  const mean = (each) =>
    Math.exp(everyday.reduce((sum, name) => sum + Math.log(each[name] / own[name]), 0) / everyday.length);
  if (everyday.length > 1)
    rows.push(['geometric mean, without bulk', '', ...results.map((each) => ratio(mean(each) || undefined, 1))]);
  printTable(`${title}, as a multiple of the time that heapfs takes`, ['workload', 'heapfs, µs', ...others], rows);
}

function printFootprint() {
  const row = (label, count, kind) => {
    const rounds = Array.from({ length: count }, () => [measure(kind, 'heapfs'), measure(kind, 'memfs')]);
    const [own, peer] = [0, 1].map((column) => median(rounds.map((round) => round[column])));
    return [label, own.toFixed(0), peer.toFixed(0), ratio(peer, own)];
  };
  const rows = [
    row('bytes for each 200-byte file', 1, 'memory'),
    row('ms from require to the first write', 15, 'start'),
  ];
  printTable('Footprint', ['measure', 'heapfs', 'memfs', 'ratio'], rows);
}

const script = (name) => () => node([path.join(__dirname, `${name}.cjs`)], { stdio: 'inherit' });

const sections = {
  speed: () => printSpeed('Time', ['memfs', 'ZenFS', 'mock-fs', 'tmpfs'], (subject) => measure('speed', subject, only)),
  jest: () => printSpeed('Time inside Jest', ['memfs', 'tmpfs'], measureInJest),
  presets: () => printSpeed('Time', ['heapfs osX', 'heapfs windows'], (subject) => measure('speed', subject, only)),
  footprint: printFootprint,
  scale: script('scale'),
  fixture: script('fixture'),
  files: script('files'),
  zip: script('zip'),
};

if (chosen !== undefined && !Object.hasOwn(sections, chosen))
  throw new Error(`The sections are ${Object.keys(sections).join(', ')}.`);
console.log(`Node ${process.version}, ${os.cpus().length} × ${os.cpus()[0]?.model}, ${os.type()}`);
for (const [name, run] of Object.entries(sections)) if (chosen === undefined || chosen === name) run();
