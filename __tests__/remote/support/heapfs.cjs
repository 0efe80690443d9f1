// The built package. This folder has a package.json of its own, so it cannot ask for 'heapfs' by name.
const { createRequire } = require('node:module');

const fromRoot = createRequire(require.resolve('../../../package.json'));

module.exports = {
  ...fromRoot('heapfs'),
  ...fromRoot('heapfs/provider'),
  ...fromRoot('heapfs/webdav'),
  ...fromRoot('heapfs/azure'),
};
