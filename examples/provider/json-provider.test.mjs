// After `npm run build`: node --test examples/provider/json-provider.test.mjs
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { Files, FileSystems } from 'heapfs';
import { conformanceChecks } from 'heapfs/provider';
import { JsonProvider } from './json-provider.mjs';

function newFile(t) {
  const directory = mkdtempSync(join(tmpdir(), 'json-provider-'));
  t.after(() => rmSync(directory, { recursive: true }));
  return join(directory, 'files.json');
}

const uriOf = (file) => pathToFileURL(file).href.replace('file:', 'json:');

const features = ['write', 'append', 'randomWrite', 'rename', 'renameDirectory', 'openFilesOutliveNames'];
for (const { name, run } of conformanceChecks(features)) test(name, (t) => run(new JsonProvider(newFile(t)), '/'));

test('what fs wrote, Files reads after reopening', (t) => {
  const uri = uriOf(newFile(t));
  const first = FileSystems.newFileSystem(uri);
  first.fs.mkdirSync('/notes');
  first.fs.writeFileSync('/notes/today.txt', 'Buy milk');
  first.close();

  const second = FileSystems.newFileSystem(uri);
  assert.equal(Files.readString(second.getPath('notes', 'today.txt')), 'Buy milk');
  second.close();
});

test('a change that cannot be stored fails with its cause, and does not show', (t) => {
  const disk = FileSystems.newFileSystem(uriOf(join(newFile(t), 'no-such-directory', 'files.json')));
  assert.throws(() => disk.fs.mkdirSync('/notes'), { code: 'EIO', message: /no-such-directory/ });
  assert.deepEqual(disk.fs.readdirSync('/'), []);
  disk.close();
});
