const bun = require('bun:test');

module.exports = {
  ...require('heapfs/bun'),
  ...bun,
  concurrently: (title, declare) => bun.describe(title, () => declare(bun.test.concurrent)),
};
