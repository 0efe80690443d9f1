const fs = require('node:fs');
require('./suite.cjs')(test);
const mock = require('heapfs/mock-fs');

test('snapshots are compared while the files are mocked, and the file may end that way', () => {
  mock({ a: 'text' });
  expect(fs.readdirSync('.')).toMatchSnapshot();
});
