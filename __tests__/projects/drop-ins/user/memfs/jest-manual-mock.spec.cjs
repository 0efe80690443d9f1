jest.mock('fs');
jest.mock('fs/promises', () => require('heapfs/memfs').promises, { virtual: true });

const fs = require('fs');
const fsExtra = require('fs-extra');
const { vol } = require('memfs');
const scenarios = require('./scenarios.cjs');

describe('fs', () => scenarios({ test, beforeEach, vol, fs }));
describe('graceful-fs', () => scenarios({ test, beforeEach, vol, fs: require('graceful-fs') }));

test('fs/promises', async () => {
  await require('fs/promises').writeFile('/a', '1');
  expect(vol.toJSON('/a')).toEqual({ '/a': '1' });
});

test('fs-extra', async () => {
  vol.reset();
  await fsExtra.outputFile('from/a', '1');
  await fsExtra.copy('from', 'to');
  fsExtra.moveSync('to/a', 'to/b');
  await fsExtra.remove('from');
  expect(vol.toJSON('.', {}, true)).toEqual({ 'to/b': '1' });
});

test('a spy', () => {
  const spy = jest.spyOn(fs, 'existsSync').mockReturnValue(true);
  expect(require('fs').existsSync('/absent')).toBe(true);
  spy.mockRestore();
});
