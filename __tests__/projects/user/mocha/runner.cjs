// Mocha replaces its globals for each file, so they are looked up at each call.
const global =
  (name) =>
  (...args) =>
    globalThis[name](...args);

module.exports = {
  ...require('heapfs/mocha'),
  describe: global('describe'),
  test: global('it'),
  beforeAll: global('before'),
  afterAll: global('after'),
  beforeEach: global('beforeEach'),
  afterEach: global('afterEach'),
  // Mocha runs one test at a time.
  concurrently: (title, declare) => globalThis.describe(title, () => declare(globalThis.it)),
};
