import { execFileSync } from 'node:child_process';
import realFs from 'node:fs';
import { Configuration, diff } from '../../../src';
import { realSystem } from '../../../src/backends/host/real-system';
import { Random } from '../../../src/engine/config/random';
import { FileSystem } from '../../../src/engine/file-system/file-system';
import { MemoryProvider } from '../../../src/engine/memory/memory-provider';
import { Glances } from '../../../src/engine/memory/overlay/glances';
import { Tree } from '../../../src/engine/memory/tree/tree';
import { newOverlay } from '../../../src/entries/host';
import { realUser, startedAsRoot } from '../../support/real-user';
import { play, randomOperations } from '../random-operations';
import { onLinux, realTree } from './real-tree';

// Root would pass every check of a mode.
Object.assign(realSystem(), { ids: realUser });

const NAMES = ['a', 'b', 'c'];
const TARGETS = ['a', 'b/b', '..', '../b', 'c'];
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

/** The real files' access times move between one overlay's call and the other's. */
const factsOf = (stats) => stats && { ...stats, atime: 0, atimeMs: 0 };

function changeMode(file, mode) {
  if (!realFs.lstatSync(file).isSymbolicLink()) realFs.chmodSync(file, mode);
}

/** Seeded steps: mostly reads, and now and then a change in the overlay or on the real disk. */
function randomSteps(seed, top, attic) {
  const random = Random.fromSeed(seed);
  const pick = (choices) => choices[random.below(choices.length)];
  const names = (choices) => Array.from({ length: 1 + random.below(3) }, () => pick(choices)).join('/');
  const changes = randomOperations(seed, 400, { prefix: `${top}/`, names: NAMES, depth: 3, targets: TARGETS });
  return changes.map((change, index) => {
    const file = pick([`${top}/`, `${top}/`, '']) + names([...NAMES, ...NAMES, ...NAMES, '.', 'a/..', '']);
    const [real, target, mode] = [`${top}/${names(NAMES)}`, pick(TARGETS), pick([0o755, 0o700, 0o600, 0o300])];
    // What is replaced is kept, so that no real inode number comes back.
    const replace = (make) => () => {
      if (realFs.lstatSync(real, { throwIfNoEntry: false })) realFs.renameSync(real, `${attic}/${index}`);
      make();
    };
    const onDisk = pick([
      replace(() => {}),
      replace(() => realFs.writeFileSync(real, `new ${index}`)),
      replace(() => realFs.mkdirSync(real)),
      replace(() => realFs.symlinkSync(target === '..' ? '.' : target, real)),
      () => realFs.lstatSync(real).isFile() && realFs.appendFileSync(real, '+'),
      () => (startedAsRoot || realFs.lstatSync(real).isFile()) && changeMode(real, mode),
    ]);
    const read = pick([
      ({ fs }) => factsOf(fs.statSync(file)),
      ({ fs }) => factsOf(fs.lstatSync(file)),
      ({ fs }) => fs.existsSync(file),
      ({ fs }) => fs.accessSync(file, index % 8),
      ({ fs }) => fs.readFileSync(file),
      ({ fs }) => fs.readFileSync(file, 'utf8'),
      ({ fs }) => fs.readdirSync(file, { withFileTypes: true }).map((entry) => [entry.name, entry.isFile()]),
    ]);
    const other = pick([
      ({ fs }) => change(fs),
      ({ fs }) => change(fs),
      ({ fs }) => fs.chmodSync(real, mode),
      ({ fs }) => fs.statfsSync(top).ffree,
      (disk) => disk.chdir(real),
    ]);
    const kind = random.below(seed % 2 === 0 ? 20 : 60);
    return kind === 0 ? { onDisk } : kind === 1 ? { forks: true } : { call: kind < 5 ? other : read };
  });
}

beforeEach(() => jest.replaceProperty(Glances.PAUSE, 'reads', 0));
afterEach(() => jest.restoreAllMocks());

onLinux('an overlay that reads without inodes', () => {
  const seeds = Array.from({ length: Number(process.env.GLANCE_RUNS ?? 20) }, (_, index) => index + 1);

  test.each(seeds)('gives what look-ups give, with seed %i', (seed) => {
    Glances.PAUSE.reads = seed % 5 === 0 ? 3 : 0;
    const scratch = ownTree(TREE);
    const top = `${scratch}/top`;
    const configuration = Configuration.unix()
      .toBuilder()
      .setFileTimeSource(() => 1000)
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
    const { top, disk, fs } = overlayAt({ 'dir/a': '', 'dir/b': 'text' });
    fs.statSync(`${top}/dir/a`);
    const calls = [];
    for (const name of Object.keys(realSystem().fs).filter((key) => key.endsWith('Sync'))) {
      const call = realSystem().fs[name];
      if (call) jest.spyOn(realSystem().fs, name).mockImplementation((...args) => (calls.push(name), call(...args)));
    }
    const added = jest.spyOn(Tree.prototype, 'add');
    expect(disk.fs.readFileSync(`${top}/dir/b`, 'utf8')).toBe('text');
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
