// One subject of a race, in a process of its own. For each line on descriptor 3, it runs a workload for a while and
// answers with the microseconds for one operation, or with why it failed. Under Jest it is a test file.
const assert = require('node:assert');
const { Socket } = require('node:net');
const { createInterface } = require('node:readline');
const { subjects } = require('./subjects.cjs');
const { median } = require('./timing.cjs');
const { workloads } = require('./workloads.cjs');

/** The median of the rounds, each on a fresh file system. */
async function timeWorkload(subject, { prepare, operations, expected }, milliseconds) {
  const samples = [];
  const end = performance.now() + milliseconds;
  do {
    try {
      const work = prepare(subject.fresh(), subject);
      const before = performance.now();
      const result = await work();
      samples.push(((performance.now() - before) * 1000) / operations);
      assert.equal(result, expected);
    } finally {
      subject.end?.();
    }
  } while (performance.now() < end);
  return median(samples);
}

const subject = subjects[process.env.BENCH_SUBJECT]();

async function serve() {
  const line = new Socket({ fd: 3 });
  for await (const request of createInterface({ input: line })) {
    const [name, milliseconds] = JSON.parse(request);
    const answer = await timeWorkload(subject, workloads[name], milliseconds).catch(String);
    line.write(`${JSON.stringify(answer)}\n`);
  }
}

const start = () => subject.around?.(serve) ?? serve();
if (globalThis.test) globalThis.test('serves', start, 3_600_000);
else void start();
