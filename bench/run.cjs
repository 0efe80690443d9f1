// npm run bench: heapfs beside its peers, as ratios from one run. docs/benchmarks.md has the method.
//   node bench/run.cjs [part of a workload's name]   runs only the speed table, and only those rows
const { execFileSync } = require('node:child_process');
const os = require('node:os');
const path = require('node:path');
const { workloads } = require('./workloads.cjs');

const PEERS = ['memfs', 'ZenFS', 'mock-fs', 'tmpfs'];
const PRESETS = ['heapfs osX', 'heapfs windows'];
const [only] = process.argv.slice(2);

function measure(...args) {
  try {
    const options = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] };
    return JSON.parse(
      execFileSync(process.execPath, ['--expose-gc', path.join(__dirname, 'measure.cjs'), ...args], options),
    );
  } catch (error) {
    // A peer may not run on this Node at all. heapfs must.
    if (args[1].startsWith('heapfs')) throw error;
    return {};
  }
}

const ratio = (value, base) => (typeof value === 'number' ? `${(value / base).toFixed(2)}×` : 'fails');

function printTable(title, header, rows) {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  const line = (row) =>
    `| ${row.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))).join(' | ')} |`;
  console.log(
    [`\n${title}\n`, line(header), line(widths.map((width) => '-'.repeat(width))), ...rows.map(line)].join('\n'),
  );
}

function printSpeed() {
  const others = [...PEERS, ...PRESETS];
  const [own, ...results] = ['heapfs', ...others].map((name) => measure('speed', name, only ?? ''));
  for (const [name, result] of [own, ...results.slice(PEERS.length)].flatMap(Object.entries)) {
    if (typeof result !== 'number') throw new Error(`heapfs, ${name}: ${result}`);
  }
  const rows = Object.keys(own).map((name) => [
    name,
    own[name].toFixed(2),
    ...results.map((each) => ratio(each[name], own[name])),
  ]);
  const everyday = Object.keys(own).filter((name) => !workloads[name].isBulk);
  const mean = (each) =>
    Math.exp(everyday.reduce((total, name) => total + Math.log(each[name] / own[name]), 0) / everyday.length);
  rows.push(['geometric mean, without bulk', '', ...results.map((each) => ratio(mean(each) || undefined, 1))]);
  printTable('Time, as a multiple of the time that heapfs takes', ['workload', 'heapfs, µs', ...others], rows);
}

function printFootprint() {
  const bestOf = (count, ...args) => Math.min(...Array.from({ length: count }, () => measure(...args)));
  const row = (label, count, kind) => {
    const [own, peer] = ['heapfs', 'memfs'].map((name) => bestOf(count, kind, name));
    return [label, own.toFixed(0), peer.toFixed(0), ratio(peer, own)];
  };
  printTable(
    'Footprint',
    ['measure', 'heapfs', 'memfs', 'ratio'],
    [row('bytes for each 200-byte file', 1, 'memory'), row('ms from require to the first write', 7, 'start')],
  );
}

console.log(`Node ${process.version}, ${os.cpus().length} × ${os.cpus()[0]?.model}, ${os.type()} ${os.release()}`);
printSpeed();
if (only === undefined) {
  printFootprint();
  for (const script of ['fixture.cjs', 'files.cjs']) {
    console.log();
    execFileSync(process.execPath, [path.join(__dirname, script)], { stdio: 'inherit' });
  }
}
