import fs from 'node:fs';
import os from 'node:os';
import fse from 'fs-extra';
import { Files } from 'heapfs';
import { useFileSystem } from 'heapfs/vitest';
import { afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';

const canary = process.env.HEAPFS_CANARY;

// A hook that is declared before the call is in memory too.
beforeEach(() => fs.writeFileSync(`${canary}/early`, '', { flag: 'wx' }));
const disk = useFileSystem({ files: { [canary]: {} } });
afterEach(() => void vi.useRealTimers());
beforeAll(() => () => fs.writeFileSync(`${canary}/clean-up`, ''));

test('os.homedir() and os.tmpdir() follow vi.stubEnv', () => {
  vi.stubEnv('HOME', '/sandbox').stubEnv('TMPDIR', '/scratch');
  expect([os.homedir(), os.tmpdir()]).toEqual(['/sandbox', '/scratch']);
  vi.unstubAllEnvs();
  expect([os.homedir(), os.tmpdir()]).toEqual(['/home/user', '/tmp']);
});

test('snapshots, from a file and inline', async () => {
  fs.rmSync('/tmp', { recursive: true });
  fs.writeFileSync('a.txt', 'from the real disk\n');
  expect(disk).toMatchSnapshot();
  expect(Object.keys(disk.toJSON()).join()).toMatchInlineSnapshot(`"/work/a.txt"`);
  await expect(fs.readFileSync('a.txt', 'utf8')).toMatchFileSnapshot('../assets/greeting.txt');
});

test('fake timers', async () => {
  vi.useFakeTimers({ now: 86_400_000 });
  setTimeout(() => fs.writeFileSync(`${canary}/timer`, ''), 1000);
  await fs.promises.writeFile(`${canary}/promise`, '');
  vi.runAllTimers();
  expect(fs.statSync(`${canary}/promise`).mtimeMs).toBe(86_400_000);
  expect(disk).toHaveFile(`${canary}/timer`);
});

test('resetModules', async () => {
  vi.resetModules();
  (await import('node:fs')).writeFileSync(`${canary}/reset`, 'a');
  expect((await import('heapfs')).Files).toBe(Files);
  expect(Files.readString(disk.getPath(canary, 'reset'))).toBe('a');
});

test('spyOn and restoreAllMocks', () => {
  const spy = vi.spyOn(fs, 'writeFileSync');
  vi.spyOn(process, 'cwd').mockReturnValue('/spied');
  fs.writeFileSync(`${canary}/spied`, '');
  expect(spy).toHaveBeenCalledTimes(1);
  expect(process.cwd()).toBe('/spied');
  vi.restoreAllMocks();
  fse.writeFileSync(`${canary}/restored`, '');
  expect(process.cwd()).toBe('/work');
  expect(disk).toMatchTree({ early: '', spied: '', restored: '' }, { under: canary });
});

let attempts = 0;
test('each attempt of a retry is fresh', { retry: 1 }, () => {
  fs.writeFileSync(`${canary}/attempt`, '', { flag: 'wx' });
  expect(++attempts).toBe(2);
});

describe.concurrent.each(['a', 'b', 'c'])('concurrent block %s', (name) => {
  beforeAll(async () => {
    await fs.promises.writeFile(`${canary}/block`, name, { flag: 'wx' });
    await fs.promises.appendFile(`${canary}/block`, name);
  });

  test.for([1, 2, 3])('has its own state in test %i', async (_number, { onTestFinished }) => {
    onTestFinished(() => fs.unlinkSync(`${canary}/early`));
    expect(await fs.promises.readFile(`${canary}/block`, 'utf8')).toBe(name + name);
  });
});
