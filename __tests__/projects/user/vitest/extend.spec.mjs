import fs from 'node:fs';
import { fileSystemFixture } from 'heapfs/vitest';
import { test as plainTest, describe, expect } from 'vitest';

const canary = process.env.HEAPFS_CANARY;
const test = plainTest.extend({
  disk: fileSystemFixture({ files: { [canary]: {} } }),
  log: async ({ disk }, use) => {
    fs.writeFileSync(`${canary}/log`, '', { flag: 'wx' });
    await use(`${canary}/log`);
    disk.fs.unlinkSync(`${canary}/log`);
  },
});

describe.concurrent('test.extend', () => {
  test.for([1, 2, 3, 4, 5, 6, 7])('gives test %i its own files', async (number, { disk, log }) => {
    await fs.promises.appendFile(log, String(number));
    expect(disk).toHaveFile(log, String(number));
  });

  test('is in memory even if it does not name the fixture', () => {
    fs.writeFileSync(`${canary}/a`, '');
    expect(process.cwd()).toBe('/work');
  });

  plainTest('leaves other tests on the real disk', () => {
    expect(fs.existsSync('assets/greeting.txt')).toBe(true);
  });
});
