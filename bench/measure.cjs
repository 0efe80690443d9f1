// Takes one measure of one subject, in a process of its own, and prints it as JSON.
const assert = require('node:assert');
const { subjects } = require('./subjects.cjs');
const { usedMemory } = require('./timing.cjs');
const { layout } = require('./workloads.cjs');

const measures = {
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

const [measure, name] = process.argv.slice(2);
console.log(measures[measure](subjects[name]));
