import { execFileSync } from 'node:child_process';
import realFs from 'node:fs';
import { Configuration, diff } from '../../../src';
import { realSystem } from '../../../src/backends/host/real-system';
import { Random } from '../../../src/engine/config/random';
import { FileSystem } from '../../../src/engine/file-system/file-system';
import { MemoryProvider } from '../../../src/engine/memory/memory-provider';
import { Tree } from '../../../src/engine/memory/tree/tree';
import { newOverlay } from '../../../src/entries/host';
import { realUser, startedAsRoot } from '../../support/real-user';
import { play, randomOperations } from '../random-operations';
import { onLinux, realTree } from './real-tree';

// Root would pass every check of a mode.
Object.assign(realSystem(), { ids: realUser });

const NAMES = ['a', 'b', 'c'];
const TARGETS = ['a', 'b/b', '../b', 'c'];
const TREE = {
  'top/a/a': '1',
  'top/a/b/a/c': '',
  'top/a/b/c': 'é',
  'top/a/c': { link: '../b' },
  'top/b/a/b': '2',
  'top/b/b': '3',
  'top/b/c': { link: 'TOP/top/a/a' },
  'top/c': { link: 'TOP/top/a/b' },
  attic: null,
};
const PLACES = ['a/a', 'a/b/a/c', 'a/b/c', 'a/c/a/b', 'a/c/b', 'b/a/b', 'b/b', 'b/c', 'c/a/c', 'c/c', 'c/b'];
const NOW = Date.UTC(2100, 0);

/** The same overlay on the provider that looks every path up. */
const withoutGlances = (disk) => new FileSystem(MemoryProvider.fromSnapshot(disk.snapshot()));

function ownTree(files) {
  const top = realTree(files);
  if (startedAsRoot) execFileSync('chown', ['-R', `${realUser.uid}:${realUser.gid}`, top]);
  return top;
}

function overlayAt(files) {
  const top = ownTree(files);
  const disk = newOverlay();
  return { top, disk, fs: disk.fs };
}

/** A real access time moves between one overlay's call and the other's, so this tells only if it is the clock's. */
const factsOf = (stats) => ({ ...stats, atime: undefined, atimeMs: stats.atimeMs === NOW });

function readsOf(file, wanted) {
  return [
    ({ fs }) => factsOf(fs.statSync(file)),
    ({ fs }) => factsOf(fs.lstatSync(file)),
    ({ fs }) => fs.existsSync(file),
    ({ fs }) => fs.accessSync(file, wanted),
    ({ fs }) => fs.readFileSync(file),
    ({ fs }) => fs.readdirSync(file, { withFileTypes: true }).map((entry) => [entry.name, entry.isFile()]),
  ];
}

/** What is replaced moves to `spare`, so that no real inode number comes back. */
function realChangesOf(file, spare, target, mode) {
  const replace = (make) => () => {
    if (realFs.lstatSync(file, { throwIfNoEntry: false })) realFs.renameSync(file, spare);
    make();
  };
  const isKind = (test) => realFs.lstatSync(file)[test]();
  return [
    replace(() => realFs.writeFileSync(file, spare)),
    () => isKind('isFile') && replace(() => realFs.copyFileSync(spare, file))(),
    replace(() => realFs.symlinkSync(target, file)),
    replace(() => realFs.mkdirSync(file)),
    () => isKind('isFile') && realFs.renameSync(file, spare),
    () => isKind('isFile') && realFs.appendFileSync(file, '+'),
    // Another user than root could not empty such a directory.
    () => (isKind('isFile') || (startedAsRoot && isKind('isDirectory'))) && realFs.chmodSync(file, mode),
  ];
}

/** Seeded steps: mostly reads, and now and then a change in the overlay or on the real disk. Each stays near the last. */
function randomSteps(seed, top, attic) {
  const random = Random.fromSeed(seed);
  const pick = (choices) => choices[random.below(choices.length)];
  const changes = randomOperations(seed, 300, { prefix: `${top}/`, names: NAMES, depth: 3, targets: TARGETS });
  let focus = [];
  return changes.map((change, index) => {
    if (index % 15 === 0) focus = pick(PLACES).split('/');
    const near = focus.slice(0, random.below(2) ? undefined : 1 + random.below(focus.length)).join('/');
    const [file, mode] = [`${top}/${near}`, pick([0o755, 0o700, 0o600, 0o300])];
    const roll = random.below(100);
    // Never the old one: a link that is made anew with that is noticed later, which shifts the inode numbers.
    const target = './'.repeat(index + 1) + pick(TARGETS);
    if (roll < 8) return { onDisk: pick(realChangesOf(file, `${attic}/${index}`, target, mode)) };
    if (roll < 9) return { forks: true };
    const others = [
      ({ fs }) => change(fs),
      ({ fs }) => fs.unlinkSync(file),
      ({ fs }) => fs.chmodSync(file, mode),
      ({ fs }) => fs.statfsSync(top).ffree,
      (disk) => disk.chdir(file),
    ];
    if (roll < 14) return { call: pick(others) };
    const odd = [near, `./${near}`, `${file}/`, `${file}/.`, `${file}/../${pick(NAMES)}`, `${file}//${pick(NAMES)}`];
    return { call: pick(readsOf(roll < 28 ? pick(odd) : file, index % 8)) };
  });
}

afterEach(() => jest.restoreAllMocks());

onLinux('an overlay that reads without inodes', () => {
  const seeds = Array.from({ length: Number(process.env.GLANCE_RUNS ?? 40) }, (_, index) => index + 1);

  test.each(seeds)('gives what look-ups give, with seed %i', (seed) => {
    const scratch = ownTree(TREE);
    const top = `${scratch}/top`;
    const configuration = Configuration.unix()
      .toBuilder()
      .setFileTimeSource(() => NOW)
      .build();
    let quick = newOverlay(configuration);
    quick.chdir(top);
    const start = quick.snapshot();
    let slow = withoutGlances(quick);
    for (const [index, { onDisk, forks, call }] of randomSteps(seed, top, `${scratch}/attic`).entries()) {
      if (onDisk) play(onDisk, realFs);
      else if (forks) [quick, slow] = [quick.fork(), slow.fork()];
      else expect([index, play(call, quick)]).toEqual([index, play(call, slow)]);
    }
    expect(diff(start, quick)).toEqual(diff(start, slow));
  });

  test('makes four system calls to read a file, and no inode', () => {
    const { top, fs } = overlayAt({ 'dir/a': '', 'dir/b': 'text' });
    fs.statSync(`${top}/dir/a`);
    const calls = [];
    for (const name of Object.keys(realSystem().fs).filter((key) => key.endsWith('Sync'))) {
      const call = realSystem().fs[name];
      if (call) jest.spyOn(realSystem().fs, name).mockImplementation((...args) => (calls.push(name), call(...args)));
    }
    const added = jest.spyOn(Tree.prototype, 'add');
    expect(fs.readFileSync(`${top}/dir/b`, 'utf8')).toBe('text');
    expect(calls).toEqual(['lstatSync', 'openSync', 'readvSync', 'closeSync']);
    expect(added).not.toHaveBeenCalled();
  });

  test('reads all of a file that grows before it is opened', () => {
    const { top, fs } = overlayAt({ a: 'old' });
    const { openSync } = realSystem().fs;
    jest.spyOn(realSystem().fs, 'openSync').mockImplementationOnce((...args) => {
      realFs.appendFileSync(`${top}/a`, ' and new');
      return openSync(...args);
    });
    expect(fs.readFileSync(`${top}/a`, 'utf8')).toBe('old and new');
  });

  test('forgets a file that a listing shows to have gone', () => {
    const { top, disk } = overlayAt({ 'dir/a': '' });
    const both = [disk, withoutGlances(disk)].map(({ fs }) => fs);
    for (const fs of both) fs.statSync(`${top}/dir/a`);
    realFs.unlinkSync(`${top}/dir/a`);
    const [quick, slow] = both.map((fs) => [fs.readdirSync(`${top}/dir`), fs.statfsSync(top).ffree]);
    expect(quick).toEqual(slow);
  });

  test('follows a real link to its new target at once', () => {
    const { top, fs } = overlayAt({ 'old/a': 'old', 'new/a': 'new', link: { link: 'old' } });
    fs.readFileSync(`${top}/link/a`);
    execFileSync('ln', ['-sfn', 'new', `${top}/link`]);
    expect(fs.readFileSync(`${top}/link/a`, 'utf8')).toBe('new');
  });

  describe.each([
    ['a fault', 'EIO', (disk, read) => (disk.faults.inject({ op: 'read', code: 'EIO' }), read())],
    ['the limit on open files', 'EMFILE', (disk, read) => (disk.faults.setMaxOpenFiles(0), read())],
    ['another user', 'EACCES', (disk, read) => disk.runAs(4321, read)],
    ['the end of the file system', 'is closed', (disk, read) => (disk.close(), read())],
  ])('after it has read a file', (cause, message, readAgain) => {
    test(`it heeds ${cause}`, () => {
      const { top, disk, fs } = overlayAt({ a: 'text' });
      realFs.chmodSync(`${top}/a`, 0o600);
      const read = () => fs.readFileSync(`${top}/a`);
      read();
      expect(() => readAgain(disk, read)).toThrow(message);
    });
  });
});
