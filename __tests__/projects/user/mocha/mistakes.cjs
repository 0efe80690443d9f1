// These fail, but for the last. What they print is what is checked.
const assert = require('node:assert');
const fs = require('node:fs');
const { canary, pause, withCanary } = require('../scenarios/canary.cjs');
const runner = require('./runner.cjs');

const { afterEach, beforeAll, beforeEach, describe, test, useFileSystem } = runner;

require('../scenarios/mistakes.cjs')(runner);

describe('more mistakes', () => {
  useFileSystem({ ...withCanary, failOnLeaks: true });
  const write = (name) => fs.writeFileSync(`${canary}/${name}`, '');

  test('times out', () => pause(60).then(() => write('late'))).timeout(10);
  test('throws in a timer', () => new Promise(() => setTimeout(() => (write('timer'), assert.fail('In a timer')))));

  for (const [name, hook] of Object.entries({ beforeAll, beforeEach, afterEach })) {
    describe(name, () => {
      hook(() => (write(name), assert.fail(`In ${name}`)));
      test('has a hook that fails', () => {});
    });
  }

  describe('with an afterEach', () => {
    afterEach(() => {});
    test('leaks too', () => void fs.openSync('open.txt', 'w'));
  });
});

describe('afterwards', () => {
  test('the disk is real and untouched', async () => {
    await pause(80);
    assert.deepStrictEqual([fs.existsSync(__filename), fs.readdirSync(canary)], [true, []]);
  });
});
