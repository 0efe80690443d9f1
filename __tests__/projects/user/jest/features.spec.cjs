const fs = require('node:fs');
const { Configuration, Files } = require('heapfs');
const { useFileSystem } = require('heapfs/jest');
const { canary, withCanary } = require('../scenarios/canary.cjs');
const { save } = require('../src/save.cjs');

// A hook that is declared before the call is in memory too.
beforeEach(() => fs.writeFileSync(`${canary}/early`, '', { flag: 'wx' }));
const disk = useFileSystem(withCanary);
afterEach(() => void jest.useRealTimers());

test('snapshots, from a file and inline', () => {
  fs.rmSync('/tmp', { recursive: true });
  save('a.txt', 'saved');
  expect(disk).toMatchSnapshot();
  expect(disk.toJSON()).toMatchInlineSnapshot(`
{
  "/work/a.txt": "saved",
}
`);
});

test('console.log and stack traces', () => {
  console.log('logged from a test');
  expect(new Error().stack).toMatch(/features\.spec\.cjs:\d+/);
});

test('fake timers', async () => {
  jest.useFakeTimers({ now: 86_400_000 });
  setTimeout(() => fs.writeFileSync(`${canary}/timer`, ''), 1000);
  await fs.promises.writeFile(`${canary}/promise`, '');
  jest.runAllTimers();
  expect(fs.statSync(`${canary}/promise`).mtimeMs).toBe(86_400_000);
  expect(disk).toHaveFile(`${canary}/timer`);
});

test('resetModules and isolateModules', () => {
  jest.resetModules();
  require('fs-extra').outputFileSync(`${canary}/reset`, 'a');
  jest.isolateModules(() => require('fs-extra').outputFileSync(`${canary}/isolated`, 'b'));
  expect(require('heapfs').Files.readString(disk.getPath(canary, 'reset'))).toBe('a');
  expect(require('heapfs').Configuration).toBe(Configuration);
  expect(Files.readString(disk.getPath(canary, 'isolated'))).toBe('b');
});

test('spyOn and restoreAllMocks', () => {
  const spy = jest.spyOn(fs, 'writeFileSync');
  jest.spyOn(process, 'cwd').mockReturnValue('/spied');
  save(`${canary}/spied`, '');
  expect(spy).toHaveBeenCalledTimes(1);
  expect(process.cwd()).toBe('/spied');
  jest.restoreAllMocks();
  save(`${canary}/restored`, '');
  expect(process.cwd()).toBe('/work');
  expect(disk).toMatchTree({ early: '', spied: '', restored: '' }, { under: canary });
});

test('a done callback', (done) => {
  fs.writeFile(`${canary}/done`, '', { flag: 'wx' }, done);
});

test.each(['a', 'b'])('test.each %s', (name) => {
  fs.writeFileSync(`${canary}/each`, name, { flag: 'wx' });
  expect(disk).toHaveFile(`${canary}/each`, name);
});

describe('retries', () => {
  jest.retryTimes(1);
  let attempts = 0;
  test('each attempt is fresh', () => {
    fs.writeFileSync(`${canary}/attempt`, '', { flag: 'wx' });
    expect(++attempts).toBe(2);
  });
});
