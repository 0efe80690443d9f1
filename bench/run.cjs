// npm run bench: heapfs beside its peers, as ratios from one run. docs/benchmarks.md has the method.
//   npm run bench -- speed stat   runs one section, and only the rows with that in their name
const { execFileSync } = require('node:child_process');
const os = require('node:os');
const path = require('node:path');
const { printCwd, printOverlay } = require('./in-a-test.cjs');
const { namesWith, parseOptions } = require('./options.cjs');
const { race } = require('./race.cjs');
const { printSuite } = require('./suites.cjs');
const { printTable, ratio } = require('./table.cjs');
const { median } = require('./timing.cjs');
const { workloads } = require('./workloads.cjs');

const options = parseOptions();
const { section: chosen } = options;

const node = (args, options) =>
  execFileSync(process.execPath, ['--expose-gc', ...args], { encoding: 'utf8', stdio: 'pipe', ...options });
const measure = (...args) => JSON.parse(node([path.join(__dirname, 'measure.cjs'), ...args]));

async function printSpeed(title, [own, ...others], host) {
  const names = namesWith(options.only, Object.keys(workloads));
  const results = await race([own, ...others], names, host, options.rounds);
  const rows = results.map(({ name, microseconds, ratios }) => [
    name,
    microseconds.toFixed(2),
    ...ratios.map((each) => ratio(each, 1)),
  ]);
  const everyday = results.filter(({ name }) => !workloads[name].isBulk);
  const mean = (column) =>
    Math.exp(everyday.reduce((sum, { ratios }) => sum + Math.log(ratios[column]), 0) / everyday.length);
  if (everyday.length > 1)
    rows.push(['geometric mean, without bulk', '', ...others.map((_, column) => ratio(mean(column) || undefined, 1))]);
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
    row('ms from require to the first write', 31, 'start'),
  ];
  printTable('Footprint', ['measure', 'heapfs', 'memfs', 'ratio'], rows);
}

const script = (name) => () => node([path.join(__dirname, `${name}.cjs`)], { stdio: 'inherit' });

const sections = {
  suite: () => printSuite('small', options),
  'heavy-suite': () => printSuite('heavy', options),
  speed: () => printSpeed('Time', ['heapfs', 'memfs', 'ZenFS', 'mock-fs', 'tmpfs'], 'node'),
  jest: () => printSpeed('Time inside Jest', ['heapfs', 'memfs', 'tmpfs'], 'jest'),
  intercepted: () =>
    printSpeed('Time through the fixture', ['heapfs fixture', 'memfs', 'ZenFS', 'mock-fs', 'tmpfs'], 'node'),
  'intercepted-jest': () =>
    printSpeed('Time through the fixture inside Jest', ['heapfs fixture', 'memfs', 'tmpfs'], 'jest'),
  presets: () => printSpeed('Time', ['heapfs', 'heapfs osX', 'heapfs windows'], 'node'),
  footprint: printFootprint,
  scale: script('scale'),
  growth: script('growth'),
  fixture: script('fixture'),
  cwd: () => printCwd(options),
  overlay: () => printOverlay(options),
  modules: script('modules'),
  files: script('files'),
  zip: script('zip'),
  'zip-scale': script('zip-scale'),
  children: script('children'),
  workers: script('workers'),
};

if (chosen !== undefined && !Object.hasOwn(sections, chosen))
  throw new Error(`The sections are ${Object.keys(sections).join(', ')}.`);
console.log(`Node ${process.version}, ${os.cpus().length} × ${os.cpus()[0]?.model}, ${os.type()}`);
void (async () => {
  for (const [name, run] of Object.entries(sections)) if (chosen === undefined || chosen === name) await run();
})();
