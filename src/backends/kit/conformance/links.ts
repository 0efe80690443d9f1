import assert from 'node:assert/strict';
import { Failure } from '../../../engine/errors/failure';
import type { LinkType, Outcome } from '../../../engine/provider/provider';
import type { Bench } from './bench';
import { check, type Check } from './check';

const symlink = (bench: Bench, name: string, target: string, type: LinkType = 'file'): Outcome =>
  bench.provider.createSymbolicLink(bench.path(name), target, type);
const link = (bench: Bench, name: string, existing: string): Outcome =>
  bench.provider.createLink(bench.path(name), bench.path(existing));

export const linkChecks: readonly Check[] = [
  check('a link is made, or refused as unsupported, but never feigned', ['write'], (bench) => {
    const outcomes = { soft: symlink(bench, 'soft', 'digits.txt'), hard: link(bench, 'hard', 'digits.txt') };
    for (const [name, outcome] of Object.entries(outcomes)) {
      if (outcome) bench.refused(outcome, 'link', Failure.unsupported, Failure.notPermitted);
      if (outcome) bench.isMissing(name);
      else assert.equal(bench.read(name), '0123456789');
    }
  }),

  check('a symbolic link is followed only if asked', ['write', 'symbolicLinks'], (bench) => {
    bench.ok(symlink(bench, 'link', 'digits.txt'));
    assert.equal(bench.provider.readSymbolicLink(bench.path('link')), 'digits.txt');
    assert.equal(bench.stat('link', false).kind, 'link');
    assert.equal(bench.stat('link', true).size, 10);
    const entries = bench.ok(bench.provider.list(bench.path('')));
    assert.equal(entries.find(({ name }) => name === 'link')?.kind, 'link');
    bench.refused(symlink(bench, 'link', 'empty.txt'), 'symlink', Failure.exists);
  }),

  check('a symbolic link leads through directories', ['write', 'symbolicLinks'], (bench) => {
    const real = (name: string): string => bench.ok(bench.provider.realPath(bench.path(name), true));
    bench.ok(symlink(bench, 'vacant/link', `..${bench.provider.configuration.pathType.separator}folder`, 'dir'));
    assert.equal(bench.read('vacant/link/inner.txt'), 'inner');
    assert.equal(real('vacant/link/inner.txt'), real('folder/inner.txt'));
  }),

  check('a write goes through a symbolic link, and a removal does not', ['write', 'symbolicLinks'], (bench) => {
    bench.ok(symlink(bench, 'link', 'new'));
    bench.refused(bench.provider.stat(bench.path('link'), true), 'stat', Failure.notFound);
    bench.write('link', 'through');
    bench.ok(bench.provider.unlink(bench.path('link')));
    assert.equal(bench.read('new'), 'through');
  }),

  check('a loop of symbolic links ends', ['write', 'symbolicLinks'], (bench) => {
    bench.ok(symlink(bench, 'a', 'b'));
    bench.ok(symlink(bench, 'b', 'a'));
    bench.refused(bench.provider.stat(bench.path('a'), true), 'stat', Failure.linkLoop);
  }),

  check('hard links share one content, which lasts while one does', ['write', 'hardLinks'], (bench) => {
    bench.ok(link(bench, 'twin', 'digits.txt'));
    assert.equal(bench.stat('digits.txt').links, 2);
    bench.write('digits.txt', 'shared');
    bench.ok(bench.provider.unlink(bench.path('digits.txt')));
    assert.equal(bench.read('twin'), 'shared');
    assert.equal(bench.stat('twin').links, 1);
  }),

  check('a hard link needs a free name and a file', ['write', 'hardLinks'], (bench) => {
    bench.refused(link(bench, 'empty.txt', 'digits.txt'), 'link', Failure.exists);
    bench.refused(link(bench, 'twin', 'missing'), 'link', Failure.notFound);
    bench.refused(link(bench, 'twin', 'folder'), 'link', Failure.notPermitted);
  }),
];
