import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import type ours from '../../../../src/entries/mock-fs';
import { removePatches } from '../../../../src/interception/patches';

type Mock = typeof ours;

/* eslint-disable @typescript-eslint/no-require-imports -- Neither has a default export, and mock-fs must load first. */
// mock-fs does not load on Node 26.
const theirs = parseInt(process.versions.node) < 26 ? (require('mock-fs') as Mock) : undefined;
const mock = require('../../../../src/entries/mock-fs') as Mock;

const real = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-mock-fs-')));
fs.mkdirSync(`${real}/tree/inner`, { recursive: true, mode: 0o750 });
fs.writeFileSync(`${real}/tree/inner/deep`, 'deep');
fs.writeFileSync(`${real}/tree/file`, 'text', { mode: 0o640 });
fs.writeFileSync(`${real}/outside`, 'outside');
fs.symlinkSync('../outside', `${real}/tree/link`);
fs.utimesSync(`${real}/tree/file`, 1000, 2000);
afterAll(() => fs.rmSync(real, { recursive: true }));
afterAll(removePatches);

/** What is at a path and below it. */
function picture(at: string): unknown {
  const stats = fs.lstatSync(at);
  if (stats.isSymbolicLink()) return { link: fs.readlinkSync(at) };
  const common = { mode: stats.mode.toString(8), uid: stats.uid, gid: stats.gid };
  if (stats.isFile()) return { ...common, bytes: fs.readFileSync(at).toString('hex') };
  return {
    ...common,
    items: Object.fromEntries(fs.readdirSync(at).map((name) => [name, picture(path.join(at, name))])),
  };
}

function outcome(api: Mock, action: (api: Mock) => unknown): unknown {
  // mock-fs puts back the functions that it found as it loaded, and so takes out those of heapfs.
  const kept = Object.fromEntries(['cwd', 'chdir'].map((name) => [name, Reflect.get(process, name)]));
  try {
    return action(api);
  } finally {
    api.restore();
    Object.assign(process, kept);
  }
}

const timesOf = (at: string): number[] => {
  const { atimeMs, ctimeMs, mtimeMs, birthtimeMs } = fs.lstatSync(at);
  return [atimeMs, ctimeMs, mtimeMs, birthtimeMs];
};
const TIMES = { atime: new Date(1000), ctime: new Date(2000), mtime: new Date(3000), birthtime: new Date(4000) };

const SCENES: Record<string, (api: Mock) => unknown> = {
  'the working and the temporary directory': (api) => (api(), [picture('.'), picture(os.tmpdir()), process.cwd()]),
  'neither of them': (api) => (api({}, { createCwd: false, createTmp: false }), [...fs.readdirSync('/')]),
  'a relative key without createCwd': (api) => (api({ a: '1' }, { createCwd: false }), picture('.')),
  'keys with several names, and absolute ones': (api) => {
    api({ 'a/b/c': 'text', './d': Buffer.from([0, 255]), '/top/x': {}, e: null, 'f/': 'a file', '../beside': '' });
    return [picture('.'), picture('/top'), picture('../beside')];
  },
  'modes and owners': (api) => {
    api({
      a: api.file({ mode: 0o100604, uid: 7, gid: 8 }),
      b: api.directory({ mode: 0o705, items: { c: api.file() } }),
    });
    return picture('.');
  },
  times: (api) => {
    api({ a: api.file(TIMES), c: api.symlink({ ...TIMES, path: 'a' }), b: api.directory(TIMES) });
    return ['a', 'b', 'c'].map(timesOf);
  },
  'the modes of what a test makes': (api) => {
    api();
    fs.writeFileSync('a', '');
    fs.mkdirSync('b');
    return picture('.');
  },
  'one item under two keys': (api) => {
    const item = api.file({ content: 'text' });
    api({ a: item, b: item });
    fs.appendFileSync('a', '!');
    return picture('.');
  },
  'a second call': (api) => (api({ a: '1' }), api({ b: '2' }), picture('.')),
  'chdir, a second call and restore': (api) => {
    api({ inner: {} });
    process.chdir('inner');
    api({ a: '1' });
    const seen = [process.cwd(), fs.existsSync('a')];
    api.restore();
    return [seen, process.cwd()];
  },
  'restore, twice': (api) => (api(), api.restore(), api.restore(), fs.existsSync(real)),
  load: (api) => (api({ a: api.load(`${real}/tree`), b: api.load(`${real}/outside`) }), picture('.')),
  'load, not recursive': (api) => (api({ a: api.load(`${real}/tree`, { recursive: false }) }), picture('a')),
  'load keeps times': (api) => (api({ a: api.load(`${real}/tree`) }), fs.statSync('a/file').mtimeMs),
  'load while mocked': (api) => (api(), api({ a: api.load(`${real}/outside`) }), picture('a')),
  'load, lazy and not': (api) => {
    fs.writeFileSync(`${real}/changing`, 'old');
    api({ lazy: api.load(`${real}/changing`), eager: api.load(`${real}/changing`, { lazy: false }) });
    api.bypass(() => fs.writeFileSync(`${real}/changing`, 'new'));
    return ['lazy', 'eager'].map((name) => fs.readFileSync(name, 'utf8'));
  },
  'a change to what was loaded': (api) => {
    api({ a: api.load(`${real}/outside`) });
    fs.appendFileSync('a', '!');
    return [picture('a'), api.bypass(() => picture(`${real}/outside`))];
  },
  'bypass that throws': (api) => {
    api();
    expect(() => api.bypass(() => fs.readFileSync(`${real}/absent`))).toThrow('ENOENT');
    return fs.existsSync(real);
  },
};

(theirs ? describe : describe.skip)('as in mock-fs', () => {
  test.each(Object.entries(SCENES))('%s', (_, scene) => expect(outcome(mock, scene)).toEqual(outcome(theirs!, scene)));

  test('any tree', () => {
    type Maker = (api: Mock) => ours.DirectoryItems[string];
    const build = (api: Mock, makers: Record<string, Maker>): ours.DirectoryItems =>
      Object.fromEntries(Object.entries(makers).map(([name, make]) => [name, make(api)]));
    const mode = fc.integer({ min: 0, max: 0o77 }).map((bits) => 0o700 | bits);
    const { tree } = fc.letrec<{ tree: Record<string, Maker>; item: Maker }>((tie) => ({
      tree: fc.dictionary(fc.constantFrom('a', 'b.txt', '.c', 'é', 'd e'), tie('item'), { maxKeys: 4 }),
      item: fc.oneof(
        { maxDepth: 3 },
        fc.string({ unit: 'grapheme' }).map((text) => () => text),
        fc.tuple(fc.uint8Array(), mode).map(
          ([bytes, mode]): Maker =>
            (api) =>
              api.file({ content: Buffer.from(bytes), mode }),
        ),
        fc.constantFrom('a', '../b', '/c').map(
          (path): Maker =>
            (api) =>
              api.symlink({ path }),
        ),
        tie('tree').map(
          (makers): Maker =>
            (api) =>
              build(api, makers),
        ),
        fc.tuple(tie('tree'), mode).map(
          ([makers, mode]): Maker =>
            (api) =>
              api.directory({ mode, items: build(api, makers) }),
        ),
      ),
    }));
    const isSame = (makers: Record<string, Maker>): void => {
      const scene = (api: Mock): unknown => (api(build(api, makers)), picture('.'));
      expect(outcome(mock, scene)).toEqual(outcome(theirs!, scene));
    };
    fc.assert(fc.property(tree, isSame), { seed: 1, numRuns: 60 });
  });
});

describe('beyond mock-fs', () => {
  afterEach(mock.restore);

  test('an asynchronous bypass leaves other code in memory', async () => {
    mock();
    const bypassed = mock.bypass(async () => (await fs.promises.stat(real), fs.existsSync(real)));
    expect([fs.existsSync(real), await bypassed]).toEqual([false, true]);
  });

  test('a callback that comes after the bypass is in memory', async () => {
    mock();
    expect(await new Promise((resolve) => mock.bypass(() => fs.stat(real, () => resolve(fs.existsSync(real)))))).toBe(
      false,
    );
  });

  test('disk follows each mock(), and faults end with it', () => {
    const { disk } = mock;
    mock({ '/a': '1' });
    disk.faults.inject({ op: 'write', code: 'ENOSPC' });
    expect(() => fs.writeFileSync('/a', '2')).toThrow('ENOSPC');
    mock();
    fs.writeFileSync('/b', '2');
    mock.restore();
    expect(disk.toJSON()).toEqual({ '/b': '2', [process.cwd()]: null });
  });

  test('a descriptor from an earlier mock() is not open', () => {
    mock({ a: '' });
    const descriptor = fs.openSync('a', 'w');
    mock({ a: '' });
    fs.openSync('a', 'w');
    expect(() => fs.writeSync(descriptor, 'x')).toThrow('EBADF');
  });

  test('load ends at a link that leads back, or to nothing', () => {
    fs.mkdirSync(`${real}/links`);
    fs.symlinkSync('.', `${real}/links/back`);
    fs.symlinkSync('absent', `${real}/links/nothing`);
    mock({ a: mock.load(`${real}/links`, { lazy: false }) });
    expect(picture('a')).toMatchObject({ items: { back: { link: '.' }, nothing: { link: 'absent' } } });
  });

  const circle: ours.DirectoryItems = {};
  Object.assign(circle, { a: circle, b: circle });
  test.each<[() => unknown, string]>([
    [() => mock({ a: 1 as never }), "/a' must be text, bytes"],
    [() => mock({ a: '1', './a': '2' }), 'given once'],
    [() => mock({ a: '1', 'a/b': '2' }), 'already a file'],
    [() => mock(circle), 'at most 4096 characters'],
    [() => mock('a' as never), 'config must be an object'],
    [() => mock.symlink({} as never), 'path must be a string'],
    [() => mock.load(`${real}/absent`), 'ENOENT'],
    [() => mock.bypass(1 as never), 'must be a function'],
    [() => mock.getMockRoot(), 'Use mock.disk'],
  ])('a mistake is named, and the files stay: %#', (mistake, message) => {
    mock({ kept: '' });
    expect(mistake).toThrow(message);
    expect([...fs.readdirSync('.')]).toEqual(['kept']);
  });
});
