// Mixes ways to get `fs`, places to call it from and times to call it. Each call must land in the files of the test that
// made it, or fail with an error that names the cause. run.cjs then checks that the real canary is as it was.
const assert = require('node:assert');
const { once } = require('node:events');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const { promisify } = require('node:util');
const { canary, pause, withCanary } = require('../scenarios/canary.cjs');

const SEED = Number(process.env.HEAPFS_SEED ?? 1);
const COUNT = Number(process.env.HEAPFS_COUNT ?? 250);
const NAMES_THE_CAUSE = /was loaded before the setup entry|while the tests were being declared/;
const { early } = globalThis;

const streamTo = (module, path) => once(module.createWriteStream(path).end('x'), 'close');
const callsOf = (module) => [
  (path) => module().writeFileSync(path, 'x'),
  (path) => module().mkdirSync(path),
  (path) => module().closeSync(module().openSync(path, 'w')),
  (path) => promisify(module().appendFile)(path, 'x'),
  (path) => module().promises.symlink('target', path),
  (path) => streamTo(module(), path),
];

/** Those that end in `kept` hold a real function, which nothing can redirect. */
const WAYS = {
  require: callsOf(() => require('fs')),
  createRequire: callsOf(() => createRequire(__filename)('node:fs')),
  getBuiltinModule: callsOf(() => process.getBuiltinModule('fs')),
  'an early module': callsOf(() => early.fs),
  'an early module that kept': [
    (path) => early.kept.mkdirSync(path),
    (path) => promisify(early.kept.writeFile)(path, 'x'),
    (path) => early.kept.promises.mkdir(path),
    (path) => early.extra.outputFileSync(path, 'x'),
  ],
};

const TIMES = {
  'at once': (action) => action(),
  'after an await': async (action) => (await null, action()),
  'on the next tick': (action) => new Promise(process.nextTick).then(action),
  'in a timer': (action) => new Promise((resolve) => setTimeout(() => resolve(action()), 1)),
  'in a callback of fs': (action) => new Promise((resolve) => fs.stat('.', () => resolve(action()))),
  'in a listener on process': (action) =>
    new Promise((resolve) => {
      const event = Symbol('event');
      process.once(event, () => resolve(action()));
      process.emit(event);
    }),
};

function randomFrom(seed) {
  let state = seed;
  return (choices) => choices[Math.floor(((state = (state * 48271) % 0x7fffffff) / 0x7fffffff) * choices.length)];
}

module.exports = (runner, moreWays = {}) => {
  const { describe, test, concurrently, beforeAll, beforeEach, afterEach, useFileSystem, withFileSystem } = runner;
  const ways = { ...WAYS, ...Object.fromEntries(Object.entries(moreWays).map(([name, get]) => [name, callsOf(get)])) };
  const pick = randomFrom(SEED);
  const outcomes = [];

  /** Each gets a function that makes the call and checks it, and declares what calls that. */
  const PLACES = {
    'a test': (attempt) => (useFileSystem(withCanary), test('calls', attempt)),
    beforeAll: (attempt) => (useFileSystem(withCanary), beforeAll(attempt), test('runs', () => {})),
    beforeEach: (attempt) => (useFileSystem(withCanary), beforeEach(attempt), test('runs', () => {})),
    afterEach: (attempt) => (useFileSystem(withCanary), afterEach(attempt), test('runs', () => {})),
    withFileSystem: (attempt) => test('calls', () => withFileSystem(withCanary, attempt)),
    'a concurrent test': (attempt) => {
      useFileSystem(withCanary);
      concurrently('two at once', (concurrentTest) => {
        concurrentTest('calls', attempt);
        concurrentTest('waits', () => pause(2));
      });
    },
    'a test that has ended': (attempt) => {
      let release, late;
      describe('in memory', () => {
        useFileSystem(withCanary);
        test('leaves work', () => void (late = new Promise((resolve) => (release = resolve)).then(attempt)));
      });
      describe('on the real disk', () => test('lets it run', () => (release(), late)));
    },
  };

  for (let number = 0; number < COUNT; number++) {
    const [way, place, time] = [ways, PLACES, TIMES].map((choices) => pick(Object.keys(choices)));
    const call = pick(ways[way]);
    const path = `${canary}/${number}`;
    const attempt = async () => {
      const error = await TIMES[time](async () => void (await call(path))).catch((thrown) => thrown);
      outcomes.push(error ? 'refused' : 'in memory');
      if (way.endsWith('kept')) assert.match(String(error?.message), NAMES_THE_CAUSE);
      else assert.deepStrictEqual([error, [...fs.readdirSync(canary)]], [undefined, [String(number)]]);
    };
    describe(`seed ${SEED}, case ${number}: ${way}, from ${place}, ${time}`, () => void PLACES[place](attempt));
  }

  describe('at the end', () => {
    test('every call was made, and the real canary is empty', () => {
      assert.deepStrictEqual([outcomes.length, new Set(outcomes).size], [COUNT, 2]);
      assert.deepStrictEqual([...fs.readdirSync(canary)], []);
    });
  });
};
