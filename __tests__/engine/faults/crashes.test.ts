import fc from 'fast-check';
import { Configuration, diff, newFileSystem } from '../../../src';
import { contentOf, play, stepsOn } from '../file-system/random-states';

const SMALL_BLOCKS = Configuration.unix().toBuilder().setBlockSize(4).build();
const SEEDS = Array.from({ length: 120 }, (_, seed) => seed);

function tracked(files = {}, configuration = SMALL_BLOCKS) {
  const disk = newFileSystem(configuration, { files });
  disk.trackDurability();
  const sync = (path) => {
    const fd = disk.fs.openSync(path);
    disk.fs.fsyncSync(fd);
    disk.fs.closeSync(fd);
  };
  const outcomes = (look) => [...new Set(SEEDS.map((seed) => look(disk.crash({ seed }))))].sort();
  return { disk, fs: disk.fs, sync, outcomes };
}

test('data is durable after fsync of its file, and a name after fsync of its directory', () => {
  const { disk, fs, sync } = tracked({ old: 'before' });
  fs.writeFileSync('old', 'after');
  fs.writeFileSync('new', 'data');
  expect(disk.crash().toJSON()).toEqual({ '/work/old': 'before' });
  sync('.');
  expect(disk.crash().toJSON()).toEqual({ '/work/old': 'before', '/work/new': '' });
  sync('new');
  fs.appendFileSync('new', ' and more');
  expect(disk.crash().toJSON()).toEqual({ '/work/old': 'before', '/work/new': 'data' });
  expect(disk.crash({ keep: 'all' }).toJSON()).toEqual(disk.toJSON());
});

test('a synced file in a directory whose own name was never synced is lost', () => {
  const { disk, fs, sync } = tracked({ keep: '' });
  fs.mkdirSync('d');
  fs.writeFileSync('d/f', 'x');
  ['d/f', 'd'].forEach(sync);
  expect(disk.crash().toJSON()).toEqual({ '/work/keep': '' });
});

test('a deleted file comes back, with its number and its blocks', () => {
  const { disk, fs } = tracked({ a: '12345678' });
  const [{ ino }, { bfree }] = [fs.statSync('a'), fs.statfsSync('.')];
  fs.unlinkSync('a');
  fs.writeFileSync('b', 'overwrite');
  const after = disk.crash().fs;
  expect([after.readFileSync('a', 'utf8'), after.statSync('a').ino, after.statfsSync('.').bfree]).toEqual([
    '12345678',
    ino,
    bfree,
  ]);
});

test('writes through O_SYNC need no fsync', () => {
  const { disk, fs } = tracked({ log: '' });
  fs.appendFileSync('log', 'line', { flag: 'as' });
  expect(disk.crash().toJSON()).toEqual({ '/work/log': 'line' });
});

test('a mix keeps each block apart from the others', () => {
  const { fs, outcomes } = tracked({ a: 'aaaabbbb' });
  fs.writeFileSync('a', 'AAAABBBB', { flag: 'r+' });
  expect(outcomes((after) => after.fs.readFileSync('a', 'utf8'))).toEqual([
    'AAAABBBB',
    'AAAAbbbb',
    'aaaaBBBB',
    'aaaabbbb',
  ]);
});

test('a size may survive without its bytes', () => {
  const { fs, outcomes } = tracked({ a: 'aaaa' });
  fs.appendFileSync('a', 'bb');
  expect(outcomes((after) => after.fs.readFileSync('a', 'utf8'))).toEqual(['aaaa', 'aaaa\0\0', 'aaaabb']);
});

test('a rename is whole or absent, also between directories', () => {
  const { disk, fs, sync, outcomes } = tracked({ 'a/f': 'x', b: {}, c: {} });
  const places = (after) => ['a', 'b', 'c'].filter((folder) => after.fs.existsSync(`${folder}/f`)).join();
  fs.renameSync('a/f', 'b/f');
  fs.renameSync('b/f', 'c/f');
  expect(outcomes(places)).toEqual(['a', 'b', 'c']);
  sync('c');
  expect([places(disk.crash()), outcomes(places)]).toEqual(['c', ['c']]);
});

test('load and restore make everything durable', () => {
  const { disk, fs } = tracked();
  disk.load({ a: 'x' });
  expect(disk.crash().toJSON()).toEqual({ '/work/a': 'x' });
  fs.writeFileSync('b', 'y');
  disk.restore(disk.snapshot());
  expect(disk.crash().toJSON()).toEqual({ '/work/a': 'x', '/work/b': 'y' });
});

test('a synced alternate data stream survives', () => {
  const { disk, fs } = tracked({ file: 'main' }, Configuration.windows());
  fs.writeFileSync('file:note', Buffer.from('side'), { flush: true });
  expect(disk.crash().fs.readFileSync('file:note', 'utf8')).toBe('side');
});

test('a crash needs tracking, and valid options', () => {
  expect(() => newFileSystem().crash()).toThrow('Call trackDurability() before the writes');
  expect(() => tracked().disk.crash({ keep: 'some' })).toThrow("one of 'durable', 'names', 'all'");
});

test('after random changes, the extremes are the first and the last state, and every mix is a sound tree', () => {
  const property = fc.property(stepsOn(12), stepsOn(15), fc.nat(), (setUp, steps, seed) => {
    const disk = newFileSystem(SMALL_BLOCKS);
    play(disk, setUp);
    const first = contentOf(disk);
    disk.trackDurability();
    play(disk, steps);
    expect(contentOf(disk.crash())).toEqual(first);
    expect(contentOf(disk.crash({ keep: 'all' }))).toEqual(contentOf(disk));

    const mixed = disk.crash({ seed });
    expect(diff(mixed, disk.crash({ seed }))).toEqual({ added: [], removed: [], changed: [] });
    newFileSystem(SMALL_BLOCKS).restore(mixed.save());
    mixed.runAs(0, () => mixed.fs.rmSync('/work', { recursive: true }));
    expect(mixed.fs.statfsSync('/').bfree).toBe(mixed.fs.statfsSync('/').blocks);
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});
