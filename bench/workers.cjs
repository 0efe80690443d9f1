// What a call costs in a worker that shares a test's files, beside the same call in a worker on the real disk.
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const threads = require('node:worker_threads');
const { printTable, ratio } = require('./table.cjs');
const { median } = require('./timing.cjs');

const { isMainThread, parentPort, workerData } = threads;
const ROUNDS = 7;
const CALLS_IN_ROUND = 300;
const CONTENT = Buffer.alloc(1024);

const calls = {
  statSync: (file) => fs.statSync(file),
  'readFileSync, 1 KB': (file) => fs.readFileSync(file),
  'writeFileSync, 1 KB': (file) => fs.writeFileSync(file, CONTENT),
  'promises.readFile, 1 KB': (file) => fs.promises.readFile(file),
};

/** Microseconds for each kind of call, and for the start of the worker. */
async function timeWorker(directory, isWaiting) {
  const start = performance.now();
  const done = new Int32Array(new SharedArrayBuffer(4));
  const worker = new threads.Worker(__filename, { workerData: { file: path.join(directory, 'file'), done } });
  await once(worker, 'message');
  const started = (performance.now() - start) * 1000;
  worker.postMessage('go');
  if (isWaiting) Atomics.wait(done, 0, 0);
  const [times] = await once(worker, 'message');
  return { ...times, 'starting the worker': started };
}

async function work({ file, done }) {
  fs.writeFileSync(file, CONTENT);
  parentPort.postMessage('ready');
  await once(parentPort, 'message');
  const times = {};
  for (const [name, call] of Object.entries(calls)) {
    const start = performance.now();
    for (let count = 0; count < CALLS_IN_ROUND; count++) await call(file);
    times[name] = ((performance.now() - start) * 1000) / CALLS_IN_ROUND;
  }
  parentPort.postMessage(times);
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
}

async function main() {
  const real = fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-bench-'));
  require('heapfs/node-test/setup');
  const { withFileSystem } = require('heapfs/node-test');
  const inMemory = (isWaiting) => withFileSystem({ follow: ['workers'] }, () => timeWorker(process.cwd(), isWaiting));
  const onDisk = () => withFileSystem({ intercept: false }, () => timeWorker(real, false));
  const rounds = [];
  try {
    while (rounds.length < ROUNDS) rounds.push([await onDisk(), await inMemory(false), await inMemory(true)]);
  } finally {
    withFileSystem({ intercept: false }, () => fs.rmSync(real, { recursive: true }));
  }
  const rows = Object.keys(rounds[0][0]).map((name) => {
    const [disk, ...shared] = [0, 1, 2].map((column) => median(rounds.map((round) => round[column][name])));
    return [name, disk.toFixed(0), ...shared.map((each) => ratio(each, disk))];
  });
  const titles = ['in a worker', 'real disk, µs', 'heapfs', 'heapfs, the test in Atomics.wait'];
  printTable('Time in a worker, as a multiple of the time on the real disk', titles, rows);
}

void (isMainThread ? main() : work(workerData));
