import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import suite from './suite.cjs';
import mock, { restore } from 'heapfs/mock-fs';

export default (test) => {
  suite(test);
  test('named imports have the files, and import() has the real disk', async () => {
    mock({ 'settings.txt': 'text' });
    const { settings } = await import('../src/lazy.mjs');
    await import('imported-dependency');
    assert.deepStrictEqual(
      [settings, readFileSync('settings.txt', 'utf8'), await readdir('.')],
      ['text', 'text', ['settings.txt']],
    );
    restore();
  });
};
