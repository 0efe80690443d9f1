/* global Bun */
import { afterAll, describe, test } from 'bun:test';
import assert from 'node:assert';
import fs from 'node:fs';
import { useFileSystem } from 'heapfs/bun';

describe('mistakes', () => {
  useFileSystem({ files: { 'shown.txt': '' }, printTree: true, failOnLeaks: true });
  try {
    void Bun.write(`${process.env.HEAPFS_CANARY}/early`, '');
  } catch (error) {
    console.log(error.message);
  }
  test('fails', () => Bun.file('absent').text());
  test('leaks', () => void fs.openSync('shown.txt'));
  test('hangs', () => new Promise(() => {}), 20);
  test('throws from a timer', () => new Promise(() => setTimeout(() => fs.readFileSync('absent'))));
  test('warns', () => void Bun.spawnSync(['true']));
  test('is too late', () => void useFileSystem());
});

describe('after all that', () => {
  useFileSystem();
  test('one test is running', () => void fs.writeFileSync('a', ''));
  afterAll(() => assert.deepStrictEqual(fs.readdirSync('.'), []));
});
