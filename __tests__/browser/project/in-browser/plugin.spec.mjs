// No call to heapfs: the plugin alone gives each test its files.
import fs, { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { readFile } from 'fs/promises';
import { promises } from 'fs';
import { save as saveImported } from 'imported-dependency';
import { save as saveRequired } from 'required-dependency';
import { expect, inject, test, vi } from 'vitest';

const canary = inject('canary');
fs.writeFileSync('at-load.txt', 'loaded');

test.each([1, 2])('test %i starts afresh, and dependencies reach its files', async () => {
  expect(existsSync(canary)).toBe(false);
  mkdirSync(canary, { recursive: true });
  saveRequired(canary, 'required');
  await saveImported(canary, 'imported');
  expect(readdirSync(canary).sort()).toEqual(['imported.txt', 'required.txt']);
});

test('what a module wrote as it loaded is there', async () => {
  expect(await readFile('at-load.txt', 'utf8')).toBe('loaded');
});

test('functions can be spied on', async () => {
  const spy = vi.spyOn(promises, 'stat');
  await fs.promises.stat('.');
  expect(spy).toHaveBeenCalledOnce();
});

test('classes and members of functions are those of the test', async () => {
  fs.mkdirSync('made');
  expect(fs.realpathSync.native('made')).toBe('/work/made');
  expect(fs.statSync('made')).toBeInstanceOf(fs.Stats);
  expect(fs.createReadStream('at-load.txt')).toBeInstanceOf(fs.ReadStream);
  class Own extends fs.ReadStream {}
  expect(await new Own('at-load.txt', 'utf8').toArray()).toEqual(['loaded']);
});

test('calls finish under fake timers', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'queueMicrotask', 'Date'] });
  const chunks = await fs.createReadStream('at-load.txt', 'utf8').toArray().finally(vi.useRealTimers);
  expect(chunks).toEqual(['loaded']);
});
