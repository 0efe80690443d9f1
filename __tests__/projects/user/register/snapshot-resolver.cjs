// Puts Jest's snapshots where no usual path of heapfs/register covers them.
const path = require('node:path');

module.exports = {
  resolveSnapshotPath: (test) => path.join(__dirname, '../node_modules/.outputs', `${path.basename(test)}.stored`),
  resolveTestPath: (snapshot) => path.join(__dirname, path.basename(snapshot, '.stored')),
  testPathForConsistencyCheck: path.join(__dirname, 'a.spec.cjs'),
};
