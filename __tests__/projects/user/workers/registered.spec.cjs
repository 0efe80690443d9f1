// Runs under heapfs/register, in any runner, and uses nothing of heapfs.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { canary } = require('../scenarios/canary.cjs');
const { inWorker } = require('./servant.cjs');

(globalThis.test ?? require('node:test').test)('a worker shares the overlay', async () => {
  fs.writeFileSync(`${canary}/in`, 'module.exports = "from memory"');
  const length = await inWorker((require, directory) => {
    const fs = require('fs');
    fs.writeFileSync(`${directory}/out`, require(`${directory}/in`));
    fs.rmSync('assets', { recursive: true });
    return fs.readFileSync('package.json').length;
  }, canary);
  const seen = [fs.readFileSync(`${canary}/out`, 'utf8'), fs.existsSync('assets'), length];
  assert.deepEqual(seen, ['from memory', false, fs.statSync('package.json').size]);
});
