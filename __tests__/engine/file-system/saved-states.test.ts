import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Configuration, diff, file, InvalidSnapshotException, newFileSystem, symlink } from '../../../src';
import { play, stepsOn, viewOf } from './random-states';

const everythingOf = (disk) => viewOf(disk, (stats, value) => [{ ...stats }, value]);
const unix = (files) => newFileSystem(Configuration.unix(), { files });
const sample = (name) => readFileSync(path.join(__dirname, 'samples', name));

function reopened(bytes, configuration = Configuration.unix()) {
  const disk = newFileSystem(configuration);
  disk.restore(bytes);
  return disk;
}

/** The bytes with another index, and with lengths and a checksum that are right for it. */
function withIndex(bytes, edit) {
  const end = 24 + Buffer.from(bytes).readUInt32LE(12);
  const index = Buffer.from(edit(Buffer.from(bytes.subarray(24, end)).toString()));
  const body = Buffer.concat([bytes.subarray(0, 24), index, bytes.subarray(end, -32)]);
  body.writeUInt32LE(index.length, 12);
  return Buffer.concat([body, createHash('sha256').update(body).digest()]);
}

describe('format version 1, which every release must open', () => {
  test('the unix sample', () => {
    const disk = reopened(sample('version-1-unix.heapfs'));
    const { fs } = disk;
    expect([disk.cwd(), disk.umask()]).toEqual(['/work/app', 0o027]);
    expect(disk.fork().fs.readFileSync('latest', 'utf8')).toBe('{"port":80}');
    expect(fs.readlinkSync('latest')).toBe('config.json');
    expect(fs.statSync('config.json', { bigint: true })).toMatchObject({
      mode: 0o104751n,
      uid: 1000n,
      gid: 50n,
      nlink: 2n,
      ino: fs.statSync('../twin.json', { bigint: true }).ino,
      atimeNs: 1_000_000_000n,
      mtimeNs: 2_500_000_000n,
      birthtimeNs: 1_700_000_000_000_000_000n,
    });
    expect(fs.statSync('sparse')).toMatchObject({ size: 2 ** 40, blocks: 16 });
    const tail = Buffer.alloc(5);
    fs.readSync(fs.openSync('sparse'), tail, 0, 5, 2 ** 30 - 1);
    expect(String(tail)).toBe('\0far\0');
    expect(fs.readdirSync('odd', 'latin1')).toEqual(['__proto__', 'a\\b\n', '\xc3\xa9', '\xff']);
    expect(fs.readdirSync('empty')).toEqual([]);
    expect(disk.provider.stat('config.json', true).extended).toEqual(
      new Map([
        ['user:note', Uint8Array.of(0, 255)],
        [
          'own:mixed',
          { list: [1.5, 2n, null, undefined], when: new Date(5), set: new Set(['a']), map: new Map([[1, true]]) },
        ],
      ]),
    );
  });

  test('the Windows sample', () => {
    const configuration = Configuration.windows().toBuilder().setRoots('C:\\', 'D:\\').build();
    const { fs, path: paths } = reopened(sample('version-1-windows.heapfs'), configuration);
    expect([paths.resolve('.'), paths.resolve('C:')]).toEqual(['D:\\Data', 'C:\\work']);
    expect(fs.readdirSync('C:/work')).toEqual(['junction', 'Read Me.txt']);
    expect(fs.readFileSync('C:/work/read me.TXT:origin', 'utf8')).toBe('stream');
    expect(fs.statSync('C:/work/Read Me.txt').mode).toBe(0o100444);
    expect(fs.readFileSync('C:/work/junction/a', 'utf8')).toBe('on D');
  });
});

test.each(['unix', 'osX', 'windows'])('random states on %s come back whole, and save to the same bytes', (preset) => {
  let time = 0;
  const builder = Configuration[preset]().toBuilder().setBlockSize(4);
  const configuration = builder.setFileTimeSource(() => (time += 1.25)).build();
  const property = fc.property(stepsOn(30), (steps) => {
    const disk = newFileSystem(configuration);
    play(disk, steps);
    const bytes = disk.save();
    const copy = reopened(bytes, configuration);
    expect(Buffer.compare(copy.save(), bytes)).toBe(0);
    expect(diff(disk, copy, { times: true })).toEqual({ added: [], removed: [], changed: [] });
    expect(everythingOf(copy)).toEqual(everythingOf(disk));
    expect(copy.fs.statfsSync('/')).toEqual(disk.fs.statfsSync('/'));
  });
  fc.assert(property, { seed: 5, numRuns: 50 });
});

test('an earlier snapshot can be saved, and a tree 10,000 levels deep', () => {
  let files = { leaf: 'x' };
  for (let depth = 0; depth < 10_000; depth++) files = { d: files };
  const disk = newFileSystem(Configuration.windows(), { files });
  const snapshot = disk.snapshot();
  disk.fs.writeFileSync('later', '');
  const { fs } = reopened(disk.save(snapshot), Configuration.windows());
  expect([fs.readdirSync('.'), fs.readFileSync(`${'d/'.repeat(10_000)}leaf`, 'utf8')]).toEqual([['d'], 'x']);
});

describe('another preset', () => {
  test('gets its own roots, modes and link targets', () => {
    const files = { 'src/a': file({ content: 'x', mode: 0o444 }), link: symlink('/work/src') };
    const windows = reopened(unix(files).save(), Configuration.windows());
    expect([windows.cwd(), windows.fs.readlinkSync('link')]).toEqual(['C:\\work', 'C:\\work\\src']);
    expect(windows.fs.statSync('LINK/A').mode).toBe(0o100444);
    expect(diff(unix(files), reopened(windows.save()))).toEqual({ added: [], removed: [], changed: [] });
  });

  test.each([
    ['osX', { README: '', readme: '' }, "In '/work', 'README' and 'readme' are one name on this file system"],
    ['windows', { 'd/A': '', 'd/a': '' }, "'A' and 'a' are one name"],
    ['windows', { 'what?': '' }, "'what?' cannot be a name on this file system"],
    ['windows', { 'a\\b': '' }, 'cannot be a name on this file system'],
  ])('%s refuses %j', (preset, files, message) => {
    expect(() => reopened(unix(files).save(), Configuration[preset]())).toThrow(message);
  });

  test('without the same roots or streams, the state is refused and not thinned out', () => {
    const bytes = sample('version-1-windows.heapfs');
    expect(() => reopened(bytes, Configuration.windows())).toThrow(/has the root 'D:.*setRoots/);
    expect(() => reopened(bytes)).toThrow('alternate data streams');
  });
});

describe('bad bytes', () => {
  const good = sample('version-1-unix.heapfs');
  const changed = (at, value) => Object.assign(Buffer.from(good), { [at]: value });

  test.each([
    ['nothing', good.subarray(0, 0), /truncated: it has 0 bytes/],
    ['half', good.subarray(0, 500), /truncated: it has 500 bytes/],
    ['more', Buffer.concat([good, Buffer.of(0)]), /1 bytes follow its end/],
    ['text', Buffer.from(good.toString()), /treated as text/],
    ['a changed byte', changed(100, 0), /checksum does not match/],
    ['a newer version', changed(8, 2), /format version 2.*Upgrade heapfs/],
    ['a huge claim', changed(22, 255), /truncated/],
    ['a cycle', withIndex(good, (index) => index.replace(/\["empty",\d+\]/, '["empty",3]')), /in two places/],
    ['a dot entry', withIndex(good, (index) => index.replace('"empty"', '".."')), /no valid entries/],
  ])('%s is refused, and changes nothing', (_title, bytes, message) => {
    const disk = unix({ kept: 'x' });
    expect(() => disk.restore(bytes)).toThrow(message);
    expect(disk.toJSON()).toEqual({ '/work/kept': 'x' });
  });

  test('a state that needs more than the disk has is refused', () => {
    const small = Configuration.unix().toBuilder().setMaxSize(8192).build();
    expect(() => reopened(unix({ a: 'x', b: 'y' }).save(), small)).toThrow('needs 16384 bytes, and the disk has 8192');
  });

  test('any changed byte is noticed', () => {
    const property = fc.property(fc.nat(good.length - 1), fc.integer({ min: 1, max: 255 }), (at, flip) => {
      expect(() => reopened(changed(at, good[at] ^ flip))).toThrow(InvalidSnapshotException);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('a mutated index with a right checksum is refused cleanly, or gives a tree that works', () => {
    const token = fc.constantFrom(
      '0',
      '3',
      '5',
      '-1',
      '1e15',
      '0.5',
      'null',
      '""',
      '"a/b"',
      '[]',
      '{}',
      '"file"',
      '"directory"',
      '"link"',
    );
    const tokens = /"(?:[^"\\]|\\.)*"|\d+/g;
    let opened = 0;
    const property = fc.property(fc.nat(), token, (place, replacement) => {
      const mutate = (index) => {
        const all = [...index.matchAll(tokens)];
        const { index: at, 0: text } = all[place % all.length];
        return index.slice(0, at) + replacement + index.slice(at + text.length);
      };
      const disk = unix({ kept: 'x' });
      try {
        disk.restore(withIndex(good, mutate));
      } catch (error) {
        expect(error.name).toMatch(/^(InvalidSnapshot|IllegalArgument)Exception$/);
        return void expect(disk.toJSON()).toEqual({ '/work/kept': 'x' });
      }
      opened++;
      expect(reopened(disk.save()).toTree()).toBe(disk.toTree());
    });
    fc.assert(property, { seed: 2, numRuns: 600, unbiased: true });
    expect(opened).toBeGreaterThan(10);
  });
});
