import fc from 'fast-check';
import { Configuration, newFileSystem } from '../../../../src';
import { codeOf } from '../../../support/outcome';

const BLOCK_SIZE = 16;
const configuration = Configuration.unix()
  .toBuilder()
  .setBlockSize(BLOCK_SIZE)
  .setFileTimeSource(() => 0)
  .build();

const path = fc.array(fc.constantFrom('a', 'b', 'c'), { minLength: 1, maxLength: 2 }).map((names) => names.join('/'));
const text = fc.string({ maxLength: 50, size: 'max' });
const change = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constantFrom('writeFileSync', 'appendFileSync'), path, text) },
  fc.tuple(fc.constant('patch'), path, text, fc.nat(600)),
  fc.tuple(fc.constant('truncateSync'), path, fc.nat(40)),
  fc.tuple(fc.constantFrom('mkdirSync', 'rmSync'), path, fc.constant({ recursive: true })),
  fc.tuple(fc.constantFrom('renameSync', 'linkSync', 'symlinkSync', 'copyFileSync'), path, path),
  fc.tuple(fc.constant('chmodSync'), path, fc.constantFrom(0o700, 0o755)),
);

function apply({ fs }, [call, ...args]) {
  return codeOf(() => {
    if (call !== 'patch') return fs[call](...args);
    const fd = fs.openSync(args[0], 'r+');
    fs.writeSync(fd, args[1], args[2]);
    fs.closeSync(fd);
  });
}

function stateOf({ fs }) {
  const { blocks, bfree } = fs.statfsSync('/');
  const state = { used: blocks - bfree };
  const visit = (at) => {
    const stats = fs.lstatSync(at);
    const content = stats.isFile()
      ? fs.readFileSync(at, 'latin1')
      : stats.isSymbolicLink()
        ? fs.readlinkSync(at)
        : null;
    state[at] = [stats.mode, stats.nlink, stats.blocks, content];
    if (stats.isDirectory()) for (const name of fs.readdirSync(at)) visit(`${at}/${name}`);
  };
  visit('/work');
  return state;
}

/** A file system that shares nothing with any other, built by making the same changes from the start. */
function deepCopy(history) {
  const disk = newFileSystem(configuration);
  for (const each of history) apply(disk, each);
  return disk;
}

test('forks and snapshots behave as deep copies do, and every block comes back', () => {
  const step = fc.record({
    on: fc.nat(),
    from: fc.nat(),
    action: fc.oneof({ weight: 6, arbitrary: change }, fc.constantFrom('fork', 'snapshot', 'restore')),
  });
  const property = fc.property(fc.array(step, { minLength: 20, maxLength: 70, size: 'max' }), (steps) => {
    const live = [{ disk: newFileSystem(configuration), history: [] }];
    const saved = [{ snapshot: live[0].disk.snapshot(), history: [] }];
    for (const { on, from, action } of steps) {
      const subject = live[on % live.length];
      const { disk, history } = subject;
      if (action === 'fork') live.push({ disk: disk.fork(), history });
      else if (action === 'snapshot') saved.push({ snapshot: disk.snapshot(), history });
      else if (action === 'restore') {
        disk.restore(saved[from % saved.length].snapshot);
        subject.history = saved[from % saved.length].history;
      } else {
        apply(disk, action);
        subject.history = [...history, action];
      }
    }
    for (const { disk, history } of live) {
      expect(stateOf(disk)).toEqual(stateOf(deepCopy(history)));
      disk.fs.rmSync('/work', { recursive: true });
      expect(disk.fs.statfsSync('/')).toMatchObject({ bfree: 2 ** 32 / BLOCK_SIZE });
    }
    for (const { snapshot, history } of saved) {
      live[0].disk.restore(snapshot);
      expect(stateOf(live[0].disk)).toEqual(stateOf(deepCopy(history)));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('a large directory forks correctly through additions and removals', () => {
  const names = Array.from({ length: 3000 }, (_, index) => `file-${index}`);
  const base = newFileSystem(undefined, { files: Object.fromEntries(names.map((name) => [name, name])) });
  const fork = base.fork();
  for (const name of names.slice(0, 2900)) fork.fs.unlinkSync(name);
  fork.fs.writeFileSync('new', '');
  base.fs.unlinkSync('file-2999');
  expect(fork.fs.readdirSync('.')).toEqual([...names.slice(2900), 'new'].sort());
  expect(base.fs.readdirSync('.')).toEqual(names.slice(0, 2999).sort());
  expect(names.slice(0, 2999).every((name) => base.fs.readFileSync(name, 'utf8') === name)).toBe(true);
});

test('hard links stay one file in a fork, and apart from the original', () => {
  const base = newFileSystem(undefined, { files: { one: 'old' } });
  base.fs.linkSync('one', 'two');
  const fork = base.fork();
  fork.fs.writeFileSync('one', 'new');
  expect(fork.toJSON()).toEqual({ '/work/one': 'new', '/work/two': 'new' });
  expect(base.toJSON()).toEqual({ '/work/one': 'old', '/work/two': 'old' });
});

test('a tree 10,000 levels deep can be built, forked, moved and checked', () => {
  const disk = newFileSystem();
  for (let level = 0; level < 10_000; level++) {
    disk.fs.mkdirSync('x');
    disk.chdir('x');
  }
  disk.fs.writeFileSync('leaf', 'deep');
  const fork = disk.fork();
  expect(codeOf(() => fork.fs.renameSync('/work/x', 'inside'))).toBe('EINVAL');
  fork.fs.renameSync('/work/x', '/moved');
  expect([fork.fs.readFileSync('leaf', 'utf8'), fork.cwd().length]).toEqual(['deep', '/moved'.length + 2 * 9999]);
});
