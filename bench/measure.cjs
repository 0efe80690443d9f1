// Takes one measure of one subject, in a process of its own, and prints it as JSON.
const assert = require('node:assert');
const subjects = require('./subjects.cjs');
const { layout, workloads } = require('./workloads.cjs');

const WARM_UP_MS = 250;
const MEASURE_MS = 500;
const MIN_ROUNDS = 5;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Microseconds for one operation: the median of the rounds, each on a fresh file system. */
async function time(subject, { prepare, operations, expected }) {
  const samples = [];
  const start = performance.now();
  while (samples.length < MIN_ROUNDS || performance.now() - start < WARM_UP_MS + MEASURE_MS) {
    const work = prepare(subject.fresh(), subject);
    const before = performance.now();
    const result = await work();
    if (before - start > WARM_UP_MS) samples.push(((performance.now() - before) * 1000) / operations);
    subject.end?.();
    assert.equal(result, expected);
  }
  return median(samples);
}

function usedMemory() {
  for (let pass = 0; pass < 3; pass++) globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const measures = {
  async speed(load, only = '') {
    const subject = load();
    const results = {};
    for (const [name, workload] of Object.entries(workloads)) {
      if (name.includes(only))
        results[name] = await time(subject, workload).catch(
          (error) => (subject.end?.(), `failed: ${error.code ?? error.message}`),
        );
    }
    return results;
  },

  /** Bytes for each of 50,000 files of 200 bytes. */
  memory(load) {
    const disk = load().fresh();
    const before = usedMemory();
    for (const [index, path] of layout(disk, 50_000, 100).entries())
      disk.fs.writeFileSync(path, `${index}`.padEnd(200));
    const bytes = (usedMemory() - before) / 50_000;
    assert.equal(disk.fs.readFileSync(layout(disk, 1)[0], 'utf8').length, 200);
    return bytes;
  },

  /** Milliseconds from `require` to the first write. */
  start(load) {
    const before = performance.now();
    const disk = load().fresh();
    disk.fs.writeFileSync(layout(disk, 1, 1)[0], 'first');
    return performance.now() - before;
  },
};

const [measure, name, ...rest] = process.argv.slice(2);
Promise.resolve(measures[measure](subjects[name], ...rest)).then((result) => console.log(JSON.stringify(result)));
