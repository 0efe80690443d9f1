const concurrently = (title, declare) => describe(title, () => declare(test.concurrent));

module.exports = {
  ...require('heapfs/jest'),
  describe,
  test,
  concurrently,
  beforeAll,
  beforeEach,
  afterEach,
  afterAll,
};
