// The speed measure again, as a Jest test file, since globals are slow to look up in its sandbox. run.cjs starts it.
const { writeFileSync } = require('node:fs');
const subjects = require('./subjects.cjs');
const { timeWorkloads } = require('./timing.cjs');
const { workloads } = require('./workloads.cjs');

const { BENCH_SUBJECT, BENCH_ONLY, BENCH_OUTPUT } = process.env;

globalThis.test(
  BENCH_SUBJECT,
  async () =>
    writeFileSync(BENCH_OUTPUT, JSON.stringify(await timeWorkloads(subjects[BENCH_SUBJECT](), workloads, BENCH_ONLY))),
  600_000,
);
