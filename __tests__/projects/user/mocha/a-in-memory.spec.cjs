// The three files that start with a letter run together: Mocha puts what is at their top into one root suite.
const assert = require('node:assert');
const fs = require('node:fs');
const { canary, pause, withCanary } = require('../scenarios/canary.cjs');
const { afterAll, afterEach, beforeAll, beforeEach, describe, test, useFileSystem } = require('./runner.cjs');

const names = () => fs.readdirSync(canary).join();

beforeAll(() => fs.writeFileSync(`${canary}/all`, ''));
useFileSystem(withCanary);
beforeEach(() => fs.mkdirSync(`${canary}/each`));
afterEach(() => fs.rmdirSync(`${canary}/each`));
afterAll(() => assert.strictEqual(names(), 'all'));

test('a test at the top has what the root hooks wrote', () => assert.strictEqual(names(), 'all,each'));

describe('the forms of a test', function () {
  beforeAll(function (done) {
    this.shared = 'value';
    fs.writeFile(`${canary}/done`, '', done);
  });

  test('this and done', function (done) {
    assert.deepStrictEqual([this.shared, this.test.title, names()], ['value', 'this and done', 'all,done,each']);
    fs.mkdir(`${canary}/made`, done);
  });

  test('each try starts afresh', async function () {
    this.retries(2);
    await fs.promises.mkdir(`${canary}/try`);
    assert.strictEqual(this.test.currentRetry(), 2);
  });

  test('a test skips itself', async function () {
    fs.mkdirSync(`${canary}/skipped`);
    await pause(1);
    this.skip();
  });

  describe('a hook skips', () => {
    beforeEach(function () {
      fs.mkdirSync(`${canary}/skipped`);
      this.skip();
    });
    test('never runs', () => assert.fail());
  });

  describe('after those', () => test('nothing is left', () => assert.strictEqual(names(), 'all,done,each')));
});
