import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { Failure } from '../../../engine/errors/failure';
import { READ } from '../../../engine/platform/permissions';
import { REPLACE, type Bench } from './bench';
import { check, type Check } from './check';

export const readingChecks: readonly Check[] = [
  check('stat tells files from directories, and gives sizes', [], (bench) => {
    assert.equal(bench.stat('digits.txt').kind, 'file');
    assert.equal(bench.stat('digits.txt', false).size, 10);
    assert.equal(bench.stat('empty.txt').kind, 'file');
    assert.equal(bench.stat('empty.txt').size, 0);
    for (const name of ['', 'folder', 'folder/', 'vacant']) assert.equal(bench.stat(name).kind, 'directory');
  }),

  check('a missing name is not found', [], (bench) => {
    const { provider } = bench;
    for (const name of ['missing', 'missing/deeper', 'digits', 'fold']) {
      bench.isMissing(name);
      bench.refused(provider.access(bench.path(name), 0, true), 'access', Failure.notFound);
      bench.refused(bench.tryOpen(name, { read: true }), 'open', Failure.notFound);
      bench.refused(provider.list(bench.path(name)), 'scandir', Failure.notFound);
      bench.refused(provider.realPath(bench.path(name), true), 'realpath', Failure.notFound);
    }
  }),

  check('a file is not a directory, nor a link', [], (bench) => {
    const { provider } = bench;
    const below = provider.stat(bench.path('digits.txt/below'), true);
    bench.refused(below, 'stat', Failure.parentNotDirectory, Failure.notFound);
    bench.refused(provider.list(bench.path('digits.txt')), 'scandir', Failure.notDirectory);
    const target = provider.readSymbolicLink(bench.path('digits.txt'));
    bench.refused(target, 'readlink', Failure.notLink, Failure.unsupported);
  }),

  check('what exists is accessible', [], (bench) => {
    bench.ok(bench.provider.access(bench.path('folder'), 0, true));
    bench.ok(bench.provider.access(bench.path('digits.txt'), READ, true));
  }),

  check('a listing has each entry once, with its kind', [], (bench) => {
    const entries = bench.ok(bench.provider.list(bench.path('')));
    const shown = Array.from(entries, ({ name, kind }) => `${name}: ${kind}`).sort();
    assert.deepEqual(shown, ['digits.txt: file', 'empty.txt: file', 'folder: directory', 'vacant: directory']);
    assert.deepEqual(bench.names('folder'), ['inner.txt']);
    assert.deepEqual(bench.names('vacant'), []);
  }),

  check('. and .. are resolved', [], (bench) => {
    assert.equal(bench.read('./folder/../folder/./inner.txt'), 'inner');
    const real = (name: string): string => bench.ok(bench.provider.realPath(bench.path(name), true));
    const { pathType } = bench.provider.configuration;
    assert.equal(real('folder/.././digits.txt'), pathType.childOf(real(''), 'digits.txt'));
  }),

  check('reads go on from the position, and give 0 at the end', [], (bench) => {
    const file = bench.open('digits.txt', { read: true });
    assert.equal(bench.take(file, 4).toString(), '0123');
    assert.equal(file.position, 4);
    assert.equal(bench.take(file, 100).toString(), '456789');
    assert.equal(file.read(Buffer.alloc(1), null), 0);
    file.position = 8;
    assert.equal(bench.take(file, 100).toString(), '89');
    assert.equal(bench.read('empty.txt'), '');
  }),

  check('a read at a given place leaves the position alone', [], (bench) => {
    const file = bench.open('digits.txt', { read: true });
    assert.equal(bench.take(file, 3, 5).toString(), '567');
    assert.equal(file.read(Buffer.alloc(1), 50), 0);
    assert.equal(file.position, 0);
    assert.equal(bench.take(file, 2).toString(), '01');
  }),

  check('a read fills only the view that it is given', [], (bench) => {
    const bytes = Buffer.from('......');
    const count = bench.ok(bench.open('digits.txt', { read: true }).read(bytes.subarray(2, 4), 0));
    assert.equal(bytes.toString(), count === 1 ? '..0...' : '..01..');
  }),

  check('each open file has its own position', [], (bench) => {
    const first = bench.open('digits.txt', { read: true });
    const second = bench.open('digits.txt', { read: true });
    bench.take(first, 5);
    assert.equal(bench.take(second, 2).toString(), '01');
    assert.equal(bench.ok(second.stat()).size, 10);
  }),

  check('a directory has no bytes to read', [], (bench) => {
    const file = bench.tryOpen('folder', { read: true });
    bench.refused(file instanceof Failure ? file : file.read(Buffer.alloc(1), null), 'read', Failure.isDirectory);
  }),

  check('a file that is open for reading cannot be written', [], (bench) => {
    const file = bench.open('digits.txt', { read: true });
    bench.refused(file.write(Buffer.from('x'), null), 'write', Failure.wrongOpenMode);
    bench.ok(file.close());
    assert.equal(bench.read('digits.txt'), '0123456789');
  }),

  check('a closed file refuses every call', [], (bench) => {
    const file = bench.open('digits.txt', { read: true });
    bench.ok(file.close());
    for (const result of [file.read(Buffer.alloc(1), 0), file.stat(), file.sync(), file.close()])
      bench.refused(result, 'close', Failure.notOpen);
  }),

  check('space is consistent', ['space'], (bench) => {
    const { blockSize, total, free } = bench.ok(bench.provider.space(bench.path('')));
    assert.ok(blockSize > 0 && free >= 0 && free <= total, `${free} of ${total} bytes, in blocks of ${blockSize}`);
  }),

  check('relative paths start at the working directory', ['changeDirectory'], (bench) => {
    const { provider } = bench;
    const before = bench.ok(provider.workingDirectory());
    bench.refused(provider.changeDirectory(bench.path('digits.txt')), 'chdir', Failure.notDirectory);
    bench.ok(provider.changeDirectory(bench.path('folder')));
    try {
      assert.equal(bench.ok(provider.stat('inner.txt', true)).size, 5);
      assert.equal(provider.workingDirectory(), provider.realPath(bench.path('folder'), true));
    } finally {
      provider.changeDirectory(before);
    }
  }),

  {
    name: 'every change is refused',
    needs: [],
    unless: 'write',
    run(bench: Bench): void {
      const { provider } = bench;
      const [file, fresh] = [bench.path('digits.txt'), bench.path('new')];
      const results = [
        bench.tryOpen('digits.txt', REPLACE),
        bench.tryOpen('new', REPLACE),
        provider.change(file, { modified: 0 }, true),
        provider.createDirectory(fresh, 0o777),
        provider.createSymbolicLink(fresh, 'digits.txt', 'file'),
        provider.createLink(fresh, file),
        provider.rename(file, fresh),
        provider.unlink(file),
        provider.removeDirectory(bench.path('vacant')),
      ];
      for (const result of results) bench.refused(result, 'a change', Failure.readOnlyFileSystem, Failure.unsupported);
      assert.deepEqual(bench.names(), ['digits.txt', 'empty.txt', 'folder', 'vacant']);
      assert.equal(bench.read('digits.txt'), '0123456789');
    },
  },
];
