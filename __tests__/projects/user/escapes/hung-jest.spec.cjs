// The first two blocks fail by their time-outs. The last must pass.
const fs = require('node:fs');
const { useFileSystem } = require('heapfs/jest');
const { canary, withCanary } = require('../scenarios/canary.cjs');

const disk = useFileSystem(withCanary);
const never = () => new Promise(() => {});
let release;
const fromLoad = new Promise((resolve) => (release = resolve)).then(() => fs.writeFileSync(`${canary}/a`, ''));

describe('a concurrent test', () => test.concurrent('hangs', never, 20));
describe('a hook', () => {
  beforeAll(never, 20);
  test('hangs', () => {});
});
describe('a later test', () => {
  test('gets the calls that no test started', async () => {
    release();
    await fromLoad;
    expect(disk).toHaveFile(`${canary}/a`);
  });
});
