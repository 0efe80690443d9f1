import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { Random } from '../../../engine/config/random';
import { Failure } from '../../../engine/errors/failure';
import { REPLACE } from './bench';
import { check, type Check } from './check';

const CREATE_NEW = { write: true, create: true, exclusive: true };
const APPEND = { write: true, create: true, append: true };
const UPDATE = { read: true, write: true };

export const writingChecks: readonly Check[] = [
  check('writes follow one another', ['write'], (bench) => {
    const file = bench.open('new', CREATE_NEW);
    bench.put(file, 'ab');
    bench.put(file, 'cd');
    assert.equal(file.position, 4);
    assert.equal(bench.ok(file.stat()).size, 4);
    bench.ok(file.close());
    assert.equal(bench.read('new'), 'abcd');
  }),

  check('any bytes come back as they were written', ['write'], (bench) => {
    const random = Random.fromSeed(1);
    const bytes = new Uint8Array(70_001).map(() => random.below(256));
    bench.write('new', bytes);
    assert.ok(bench.readBytes('new').equals(bytes), 'The bytes differ.');
  }),

  check('a write takes a copy of the bytes', ['write'], (bench) => {
    const file = bench.open('new', REPLACE);
    const bytes = Buffer.from('[kept]');
    bench.put(file, bytes.subarray(1, 5));
    bytes.fill('x');
    bench.ok(file.close());
    assert.equal(bench.read('new'), 'kept');
  }),

  check('replacing a file leaves nothing of the old content', ['write'], (bench) => {
    assert.equal(bench.read('digits.txt'), '0123456789');
    bench.write('digits.txt', 'abc');
    assert.equal(bench.read('digits.txt'), 'abc');
    bench.write('digits.txt', '');
    assert.equal(bench.read('digits.txt'), '');
  }),

  check('exclusive creation refuses a name that is taken', ['write'], (bench) => {
    bench.refused(bench.tryCreate('digits.txt', CREATE_NEW), 'open', Failure.exists);
    bench.refused(bench.tryCreate('vacant', CREATE_NEW), 'open', Failure.exists, Failure.isDirectory);
    assert.equal(bench.read('digits.txt'), '0123456789');
  }),

  check('a file is created only if asked, and only in a directory', ['write'], (bench) => {
    bench.refused(bench.tryCreate('new', { write: true, truncate: true }), 'open', Failure.notFound);
    bench.refused(bench.tryCreate('missing/new', REPLACE), 'open', Failure.notFound);
    bench.refused(bench.tryCreate('digits.txt/new', REPLACE), 'open', Failure.parentNotDirectory, Failure.notFound);
    assert.deepEqual(bench.names(), ['digits.txt', 'empty.txt', 'folder', 'vacant']);
  }),

  check('a directory is not replaced by a file', ['write'], (bench) => {
    bench.refused(bench.tryCreate('folder', REPLACE), 'open', Failure.isDirectory);
    assert.equal(bench.read('folder/inner.txt'), 'inner');
  }),

  check('a file that is open for writing cannot be read', ['write'], (bench) => {
    bench.refused(bench.open('new', REPLACE).read(Buffer.alloc(1), 0), 'read', Failure.wrongOpenMode);
  }),

  check('odd names survive', ['write'], (bench) => {
    const names = ['a b', 'a#b', 'a%20b', 'a+b', "a&b'c", 'a;b=c', '.hidden', '__proto__', 'ß日本😀'];
    for (const name of names) bench.write(`vacant/${name}`, name);
    assert.deepEqual(bench.names('vacant'), names.sort());
    for (const name of names) assert.equal(bench.read(`vacant/${name}`), name);
  }),

  check('appending adds to the end, and creates', ['write', 'append'], (bench) => {
    bench.write('digits.txt', 'ab', APPEND);
    bench.write('new', 'cd', APPEND);
    assert.equal(bench.read('digits.txt'), '0123456789ab');
    assert.equal(bench.read('new'), 'cd');
  }),

  check('a write in the middle keeps the rest, and the position', ['write', 'randomWrite'], (bench) => {
    const file = bench.open('digits.txt', UPDATE);
    bench.put(file, 'ab', 4);
    assert.equal(file.position, 0);
    assert.equal(bench.take(file, 100).toString(), '0123ab6789');
    bench.ok(file.close());
    assert.equal(bench.read('digits.txt'), '0123ab6789');
  }),

  check('a write beyond the end leaves zeros', ['write', 'randomWrite'], (bench) => {
    const file = bench.open('digits.txt', UPDATE);
    bench.put(file, 'x', 12);
    bench.ok(file.close());
    assert.equal(bench.read('digits.txt'), '0123456789\0\0x');
  }),

  check('what is truncated does not come back', ['write', 'randomWrite'], (bench) => {
    const file = bench.open('digits.txt', UPDATE);
    bench.ok(file.truncate(2));
    bench.ok(file.truncate(4));
    assert.equal(bench.ok(file.stat()).size, 4);
    bench.ok(file.close());
    assert.equal(bench.read('digits.txt'), '01\0\0');
  }),

  check('a write shows before the file is closed', ['write', 'immediateWrites'], (bench) => {
    const writer = bench.open('new', REPLACE);
    const reader = bench.open('new', { read: true });
    bench.put(writer, 'early');
    assert.equal(bench.stat('new').size, 5);
    assert.equal(bench.take(reader, 100).toString(), 'early');
  }),

  check('an open file outlives its name', ['write', 'openFilesOutliveNames'], (bench) => {
    const file = bench.open('digits.txt', UPDATE);
    bench.ok(bench.provider.unlink(bench.path('digits.txt')));
    assert.equal(bench.take(file, 100).toString(), '0123456789');
    bench.put(file, 'more');
    bench.ok(file.close());
    bench.isMissing('digits.txt');
  }),
];
