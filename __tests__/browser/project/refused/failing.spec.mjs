// All but the first must fail.
import fs from 'node:fs';
import { useFileSystem } from 'heapfs/vitest';
import { describe, expect, test } from 'vitest';

const disk = useFileSystem({ failOnLeaks: true, trace: true, printTree: true });

test('the plugin names the platform', () => expect(disk.configuration.platform).toBe('darwin'));

test.concurrent('a concurrent test', () => {});

describe.concurrent('a concurrent block', () => {
  test('its test', () => {});
  test('its sequential test', { concurrent: false }, () => {});
});

test('leaks', () => {
  fs.openSync('left.txt', 'w');
  fs.watch('.');
});

test('notes', () => {
  fs.mkdirSync('made');
  throw new Error('On purpose.');
});
