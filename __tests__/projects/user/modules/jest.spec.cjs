const { useFileSystem } = require('heapfs/jest');
const { following, write } = require('./files.cjs');

const hasEsModules = 'SyntheticModule' in require('node:vm');

require('./all.cjs')(require('../jest/runner.cjs'), {
  load: hasEsModules ? (specifier) => import(specifier) : undefined,
  requiresTypeScript: Boolean(process.env.HEAPFS_TYPESCRIPT),
});

describe('a module in memory', () => {
  useFileSystem(following);

  test('gets mocks', () => {
    jest.doMock('glob', () => 'mocked');
    expect(require(write({ 'main.js': `module.exports = require('glob');` }))).toBe('mocked');
  });

  test('is forgotten at resetModules', () => {
    const main = write({ 'main.js': 'module.exports = {};' });
    const first = require(main);
    expect(jest.requireActual(main)).toBe(first);
    jest.resetModules();
    expect(require(main)).not.toBe(first);
  });
});
