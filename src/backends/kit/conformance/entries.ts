import assert from 'node:assert/strict';
import { Failure } from '../../../engine/errors/failure';
import type { Outcome } from '../../../engine/provider/provider';
import type { Bench } from './bench';
import { check, type Check } from './check';

const makeDirectory = (bench: Bench, name: string): Outcome => bench.provider.createDirectory(bench.path(name), 0o777);
const removeDirectory = (bench: Bench, name: string): Outcome => bench.provider.removeDirectory(bench.path(name));
const unlink = (bench: Bench, name: string): Outcome => bench.provider.unlink(bench.path(name));
const rename = (bench: Bench, from: string, to: string): Outcome =>
  bench.provider.rename(bench.path(from), bench.path(to));

/** Making, removing and renaming the entries of directories. */
export const entryChecks: readonly Check[] = [
  check('a directory is made under a free name in a directory', ['write'], (bench) => {
    bench.ok(makeDirectory(bench, 'vacant/new'));
    assert.deepEqual(bench.names('vacant'), ['new']);
    assert.deepEqual(bench.names('vacant/new'), []);
    for (const name of ['folder', 'digits.txt']) bench.refused(makeDirectory(bench, name), 'mkdir', Failure.exists);
    bench.refused(makeDirectory(bench, 'missing/new'), 'mkdir', Failure.notFound);
    bench.isMissing('missing');
  }),

  check('unlink removes one file, and leaves its directory', ['write'], (bench) => {
    bench.ok(unlink(bench, 'folder/inner.txt'));
    bench.isMissing('folder/inner.txt');
    assert.deepEqual(bench.names('folder'), []);
    bench.refused(unlink(bench, 'folder/inner.txt'), 'unlink', Failure.notFound);
  }),

  check('unlink refuses a directory', ['write'], (bench) => {
    for (const name of ['folder', 'vacant']) bench.refused(unlink(bench, name), 'unlink', Failure.isDirectory);
    assert.equal(bench.read('folder/inner.txt'), 'inner');
  }),

  check('only an empty directory is removed', ['write'], (bench) => {
    bench.refused(removeDirectory(bench, 'folder'), 'rmdir', Failure.notEmpty);
    bench.refused(removeDirectory(bench, 'digits.txt'), 'rmdir', Failure.notDirectory);
    bench.refused(removeDirectory(bench, 'missing'), 'rmdir', Failure.notFound);
    bench.ok(removeDirectory(bench, 'vacant'));
    assert.deepEqual(bench.names(), ['digits.txt', 'empty.txt', 'folder']);
    assert.equal(bench.read('folder/inner.txt'), 'inner');
  }),

  check('a removed name is free for another kind', ['write'], (bench) => {
    bench.ok(unlink(bench, 'digits.txt'));
    bench.ok(makeDirectory(bench, 'digits.txt'));
    bench.ok(removeDirectory(bench, 'vacant'));
    bench.write('vacant', 'now a file');
    assert.equal(bench.stat('digits.txt').kind, 'directory');
    assert.equal(bench.read('vacant'), 'now a file');
  }),

  check('a listing stays as it was when the directory changes', ['write'], (bench) => {
    const entries = bench.ok(bench.provider.list(bench.path('folder')));
    bench.write('folder/new', '');
    assert.equal(entries.length, 1);
    assert.deepEqual(bench.names('folder'), ['inner.txt', 'new']);
  }),

  check('rename moves a file, and replaces one', ['write', 'rename'], (bench) => {
    bench.ok(rename(bench, 'digits.txt', 'vacant/moved'));
    bench.isMissing('digits.txt');
    bench.ok(rename(bench, 'vacant/moved', 'folder/inner.txt'));
    assert.equal(bench.read('folder/inner.txt'), '0123456789');
    assert.deepEqual(bench.names('vacant'), []);
  }),

  check('a rename that fails, or changes no name, loses nothing', ['write', 'rename'], (bench) => {
    bench.refused(rename(bench, 'missing', 'digits.txt'), 'rename', Failure.notFound);
    bench.refused(rename(bench, 'digits.txt', 'missing/new'), 'rename', Failure.notFound);
    bench.refused(rename(bench, 'digits.txt', 'folder'), 'rename', Failure.isDirectory);
    bench.ok(rename(bench, 'digits.txt', 'digits.txt'));
    assert.equal(bench.read('digits.txt'), '0123456789');
    assert.equal(bench.read('folder/inner.txt'), 'inner');
  }),

  check('a directory moves with its entries', ['write', 'renameDirectory'], (bench) => {
    bench.ok(rename(bench, 'folder', 'vacant/moved'));
    bench.isMissing('folder');
    bench.isMissing('folder/inner.txt');
    assert.equal(bench.read('vacant/moved/inner.txt'), 'inner');
  }),

  check('a directory moves neither into itself nor over a full one', ['write', 'renameDirectory'], (bench) => {
    bench.refused(rename(bench, 'folder', 'folder/new'), 'rename', Failure.intoItself);
    bench.refused(rename(bench, 'vacant', 'folder'), 'rename', Failure.notEmpty, Failure.isDirectory);
    assert.deepEqual(bench.names('folder'), ['inner.txt']);
  }),

  check('an open file follows a rename', ['write', 'rename', 'openFilesOutliveNames'], (bench) => {
    const file = bench.open('empty.txt', { write: true });
    bench.ok(rename(bench, 'empty.txt', 'moved'));
    bench.put(file, 'late');
    bench.ok(file.close());
    assert.equal(bench.read('moved'), 'late');
    bench.isMissing('empty.txt');
  }),

  check('a file keeps its key under a new name, and no other has it', ['write', 'rename', 'fileKeys'], (bench) => {
    const keyOf = (name: string): string => `${bench.stat(name).device}:${bench.stat(name).inode}`;
    assert.equal(new Set(bench.names().map(keyOf)).size, 4);
    const key = keyOf('digits.txt');
    bench.ok(rename(bench, 'digits.txt', 'moved'));
    assert.equal(keyOf('moved'), key);
  }),

  check('a watcher hears of changes until it is closed', ['write', 'watch'], (bench) => {
    const heard: string[] = [];
    const subscription = bench.ok(
      bench.provider.watch(bench.path('vacant'), false, ({ type, name }) => heard.push(`${type} ${name}`)),
    );
    try {
      bench.write('vacant/new', 'x');
      bench.write('elsewhere', 'x');
      bench.ok(unlink(bench, 'vacant/new'));
    } finally {
      subscription.close();
    }
    bench.write('vacant/late', 'x');
    assert.deepEqual([...new Set(heard)], ['created new', 'modified new', 'deleted new']);
  }),
];
