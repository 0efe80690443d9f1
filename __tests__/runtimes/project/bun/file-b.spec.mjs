/* global Bun */
// Between two files that are in memory.
import fs from 'node:fs';
import os from 'node:os';

let directory;
beforeAll(() => void (directory = fs.mkdtempSync(`${os.tmpdir()}/heapfs-real-`)));
afterAll(() => fs.rmSync(directory, { recursive: true }));

test('file b keeps the real disk', async () => {
  await Bun.write(`${directory}/a`, Bun.file('assets/greeting.txt'));
  expect(await Bun.$`cat ${directory}/a`.text()).toBe('from the real disk\n');
});
