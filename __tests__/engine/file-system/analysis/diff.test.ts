import fc from 'fast-check';
import { Configuration, diff, newFileSystem } from '../../../../src';
import { Directory } from '../../../../src/engine/memory/tree/directory';
import { contentOf, play, stepsOn } from '../random-states';

const NOTHING = { added: [], removed: [], changed: [] };

test('it lists what was added, removed and changed', () => {
  const disk = newFileSystem(Configuration.unix(), { files: { same: 'x', edited: 'x', 'old/a': '', locked: '' } });
  const before = disk.snapshot();
  disk.fs.writeFileSync('same', 'x');
  disk.fs.writeFileSync('edited', 'y');
  disk.fs.renameSync('old', 'new');
  disk.fs.chmodSync('locked', 0o400);
  expect(diff(before, disk)).toEqual({
    added: ['/work/new', '/work/new/a'],
    removed: ['/work/old', '/work/old/a'],
    changed: ['/work/edited', '/work/locked'],
  });
});

test('a modification time counts only when asked for', () => {
  const disk = newFileSystem(Configuration.unix(), { files: { a: '' } });
  const before = disk.snapshot();
  disk.fs.utimesSync('a', 1, 1);
  expect([diff(before, disk), diff(before, disk, { times: true }).changed]).toEqual([NOTHING, ['/work/a']]);
});

test('a hole equals zeros, and a huge sparse file is compared at once', () => {
  const disk = newFileSystem(Configuration.unix(), { files: { a: '' } });
  disk.fs.truncateSync('a', 2 ** 42);
  const before = disk.snapshot();
  const fd = disk.fs.openSync('a', 'r+');
  disk.fs.writeSync(fd, '\0', 2 ** 41);
  expect(diff(before, disk)).toEqual(NOTHING);
  disk.fs.writeSync(fd, 'x', 2 ** 41);
  expect(diff(before, disk).changed).toEqual(['/work/a']);
});

test('a change to an alternate data stream is a change to its file', () => {
  const disk = newFileSystem(Configuration.windows(), { files: { file: '' } });
  disk.fs.writeFileSync('file:note', '1');
  const before = disk.snapshot();
  disk.fs.writeFileSync('file:note', '2');
  expect(diff(before, disk).changed).toEqual(['C:\\work\\file']);
});

test('it looks up as few entries in a large tree as in a small one', () => {
  const lookUps = (count) => {
    const files = Object.fromEntries(Array.from({ length: count }, (_, index) => [`d/${index}`, 'x']));
    const disk = newFileSystem(Configuration.unix(), { files });
    const before = disk.snapshot();
    disk.fs.writeFileSync('d/1', 'y');
    disk.fs.writeFileSync('d/new', 'y');
    const spy = jest.spyOn(Directory.prototype, 'get');
    expect(diff(before, disk)).toEqual({ added: ['/work/d/new'], removed: [], changed: ['/work/d/1'] });
    const { length } = spy.mock.calls;
    spy.mockRestore();
    return length;
  };
  expect(lookUps(5000)).toBe(lookUps(10));
});

test.each(['unix', 'osX', 'windows'])('on %s it agrees with a walk of both states, related or not', (preset) => {
  const configuration = Configuration[preset]().toBuilder().setBlockSize(4).build();
  const property = fc.property(stepsOn(25), stepsOn(6), stepsOn(6), fc.boolean(), (shared, left, right, isRelated) => {
    const before = newFileSystem(configuration);
    play(before, shared);
    const after = isRelated ? before.fork() : newFileSystem(configuration);
    if (!isRelated) play(after, shared);
    play(before, left);
    play(after, right);

    const [old, present] = [contentOf(before), contentOf(after)];
    const actual = diff(before, after);
    expect(new Set(actual.added)).toEqual(new Set([...present.keys()].filter((path) => !old.has(path))));
    expect(new Set(actual.removed)).toEqual(new Set([...old.keys()].filter((path) => !present.has(path))));
    expect(new Set(actual.changed)).toEqual(
      new Set([...old.keys()].filter((path) => present.has(path) && present.get(path) !== old.get(path))),
    );
  });
  fc.assert(property, { seed: 3, numRuns: 120 });
});

test('states that compare names differently are refused', () => {
  expect(() => diff(newFileSystem(), newFileSystem(Configuration.osX()))).toThrow('compare names alike');
  expect(() => diff({}, newFileSystem())).toThrow('before must be a file system or a result of snapshot()');
});
