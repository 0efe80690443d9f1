// Jest 27 and older ignore "exports" in package.json, and so find heapfs/memfs here.
/* global jest */

function knowsNodePrefix() {
  try {
    return Boolean(require('node:events'));
  } catch {
    return false;
  }
}

// Jest 26 and older also need to be told what `node:path` and the like are. `fs` is left to the test's own mocks.
if (typeof jest === 'object' && !knowsNodePrefix()) {
  for (const name of require('module').builtinModules.filter((each) => !each.startsWith('fs'))) {
    jest.doMock(`node:${name}`, () => jest.requireActual(name), { virtual: true });
  }
}

module.exports = require('../dist/entries/memfs.js');
