// A suite that mocks fs in its own way goes on working beside the setup entry.
jest.mock('node:fs');
const fs = require('node:fs');
const { withFileSystem } = require('heapfs/jest');
const { canary } = require('../scenarios/canary.cjs');
const { save } = require('../src/save.cjs');

test('jest.mock gives its own mock', () => {
  save(`${canary}/a`, 'text');
  expect(fs.writeFileSync).toHaveBeenCalledWith(`${canary}/a`, 'text');
});

test('and heapfs says that it cannot reach that', () => {
  expect(() => withFileSystem({}, () => {})).toThrow(/jest\.mock\('(node:)?fs'\) replaces it/);
});
