const assert = require('node:assert');

const WARM_UP_MS = 250;
const MEASURE_MS = 400;
const MIN_ROUNDS = 5;
/** A subject that is this slow gets fewer rounds. */
const PATIENCE_MS = 2000;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Microseconds for one operation of a workload: the median of the rounds, each on a fresh file system. */
async function timeWorkload(subject, { prepare, operations, expected }) {
  const samples = [];
  const start = performance.now();
  const elapsed = () => performance.now() - start;
  while (samples.length < (elapsed() < PATIENCE_MS ? MIN_ROUNDS : 1) || elapsed() < WARM_UP_MS + MEASURE_MS) {
    const work = prepare(subject.fresh(), subject);
    const before = performance.now();
    const result = await work();
    if (before - start > WARM_UP_MS) samples.push(((performance.now() - before) * 1000) / operations);
    subject.end?.();
    assert.equal(result, expected);
  }
  return median(samples);
}

/** For each workload whose name holds `only`: its time, or why it failed. */
async function timeWorkloads(subject, workloads, only = '') {
  const results = {};
  for (const [name, workload] of Object.entries(workloads).filter(([each]) => each.includes(only))) {
    try {
      results[name] = await timeWorkload(subject, workload);
    } catch (error) {
      subject.end?.();
      results[name] = `failed: ${error.code ?? error.message}`;
    }
  }
  return results;
}

/** Needs `--expose-gc`. */
function usedMemory() {
  for (let pass = 0; pass < 3; pass++) globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

module.exports = { median, timeWorkloads, usedMemory };
