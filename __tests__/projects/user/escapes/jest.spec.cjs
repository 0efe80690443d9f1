/*
 jest.mock('fs') in a comment is no mock.
 */
const fs = require('node:fs');
const { createRequire } = require('node:module');
const { useFileSystem, withFileSystem } = require('heapfs/jest');
const { canary, pause, withCanary } = require('../scenarios/canary.cjs');

describe('Jest’s own ways to the real module', () => {
  const disk = useFileSystem(withCanary);
  beforeEach(() => jest.resetModules());

  test('dontMock', () => {
    jest.dontMock('fs');
    require('fs').writeFileSync(`${canary}/a`, 'a');
    expect(disk).toHaveFile(`${canary}/a`, 'a');
  });

  test('a partial mock over requireActual', async () => {
    jest.doMock('fs', () => ({ ...jest.requireActual('fs'), existsSync: () => 'mocked' }));
    await require('fs-extra').outputFile(`${canary}/deep/b`, 'b');
    expect([require('fs').existsSync(''), withFileSystem({}, () => 'accepted')]).toEqual(['mocked', 'accepted']);
    expect(disk).toHaveFile(`${canary}/deep/b`, 'b');
    jest.dontMock('fs');
  });

  test('requireActual still reads a file that only the real disk has, and says so', () => {
    expect(jest.requireActual('fs').readFileSync(__filename, 'utf8')).toContain('this very line');
  });
});

test('an automatic mock of os has the values of the real one', () => {
  const os = jest.createMockFromModule('os');
  expect([os.EOL, jest.isMockFunction(os.homedir)]).toEqual(['\n', true]);
});

describe('a test that is declared inside withFileSystem', () => {
  let refusal;
  try {
    withFileSystem({}, () => test('would run on the real disk', () => {}));
  } catch (error) {
    refusal = error;
  }
  test('is refused', () => expect(refusal.message).toMatch(/declared inside withFileSystem/));
});

describe('graceful-fs’s queue of retries', () => {
  let graceful, written;
  beforeAll(() => void (graceful = createRequire(require.resolve('fs-extra'))('graceful-fs')));

  describe('in memory', () => {
    const disk = useFileSystem(withCanary);
    test('a write meets EMFILE until the test is over', () => {
      const rule = disk.faults.inject({ op: 'open', code: 'EMFILE' });
      written = new Promise((resolve) => graceful.writeFile(`${canary}/retried`, '', resolve));
      return pause(5).then(() => void setImmediate(() => rule.remove()));
    });
  });

  test('a later test on the real disk sets off the retry, which stays in memory', async () => {
    graceful.closeSync(graceful.openSync(__filename, 'r'));
    expect(await written).toBeNull();
    expect(fs.readdirSync(canary)).toHaveLength(0);
  });
});
