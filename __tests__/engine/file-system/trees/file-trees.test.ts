import { runInNewContext } from 'node:vm';
import { Configuration, directory, file, newFileSystem, symlink } from '../../../../src';

const load = (files, configuration = Configuration.unix()) => newFileSystem(configuration, { files });

test('nested and flat keys, relative and absolute, make one tree', () => {
  const disk = load({
    '/etc/app.conf': 'a',
    src: { 'lib/b.ts': 'b', empty: {} },
    'src/lib': { 'c.ts': 'c' },
    'x/': '',
    y: null,
  });
  expect(disk.toJSON()).toEqual({
    '/etc/app.conf': 'a',
    '/work/src/empty': null,
    '/work/src/lib/b.ts': 'b',
    '/work/src/lib/c.ts': 'c',
    '/work/x': null,
    '/work/y': null,
  });
});

test('on windows, either separator works, and a key from the root is on the working drive', () => {
  const disk = load({ '/app/a': '1', 'b\\c/d': '2', 'c:/APP/e\\': null }, Configuration.windows());
  expect(disk.toJSON()).toEqual({ 'C:\\app\\a': '1', 'C:\\app\\e': null, 'C:\\work\\b\\c\\d': '2' });
  expect(load(disk.toJSON(), Configuration.windows()).toJSON()).toEqual(disk.toJSON());
});

test('on unix, a backslash is part of a name', () => {
  expect(load({ 'a\\b': '' }).fs.readdirSync('.')).toEqual(['a\\b']);
});

test('content is text or any bytes, from any realm, and is copied', () => {
  const source = Uint8Array.of(1, 2, 3, 4);
  const foreign = runInNewContext('({ inner: { bytes: new Uint8Array([9]) } })');
  const { fs } = load({ text: 'é', view: new DataView(source.buffer, 1, 2), whole: source.buffer, foreign });
  source.fill(0);
  const hex = ['text', 'view', 'whole', 'foreign/inner/bytes'].map((name) => fs.readFileSync(name, 'hex'));
  expect(hex).toEqual(['c3a9', '0203', '01020304', '09']);
});

test('attributes are set exactly, and after a directory has been filled', () => {
  const { fs } = load({
    run: file({ content: 'x', mode: 0o4777, uid: 0, mtime: new Date(1000), birthtime: 500 }),
    locked: directory({ mode: 0o500, mtime: 2000, files: { inner: directory({ mode: 0, files: { a: '' } }) } }),
    'locked/late': '',
    link: symlink('run', { mtime: 3000 }),
  });
  expect(fs.statSync('link')).toMatchObject({ mode: 0o104777, uid: 0, gid: 1000, mtimeMs: 1000, birthtimeMs: 500 });
  expect(fs.statSync('locked')).toMatchObject({ mode: 0o40500, mtimeMs: 2000 });
  expect([fs.readdirSync('locked'), fs.lstatSync('link').mtimeMs]).toEqual([['inner', 'late'], 3000]);
});

test('on windows, a link to a directory works as one even if it is listed first', () => {
  expect(load({ latest: symlink('v1'), v1: { a: '' } }, Configuration.windows()).fs.readdirSync('latest')).toEqual([
    'a',
  ]);
});

test('__proto__ and constructor are ordinary names', () => {
  const disk = load(JSON.parse('{ "__proto__": { "polluted": "a" }, "constructor": "b", "toString": null }'));
  expect(disk.toJSON()).toEqual({ '/work/__proto__/polluted': 'a', '/work/constructor': 'b', '/work/toString': null });
  expect([disk.fs.existsSync('hasOwnProperty'), {}.polluted]).toEqual([false, undefined]);
});

test('load adds to what is there, and replaces files and links', () => {
  const disk = load({ a: 'old', b: 'kept', link: symlink('a') });
  disk.load({ a: 'new', link: symlink('b') });
  expect([disk.toJSON(), disk.fs.readlinkSync('link')]).toEqual([{ '/work/a': 'new', '/work/b': 'kept' }, 'b']);
});

const cyclic = {};
cyclic.again = cyclic;

test.each([
  [
    { 'a.txt': '', 'a.txt/b': '' },
    "files['a.txt/b']: 'a.txt' is already a file, so it cannot hold 'b'. Rename one of them.",
  ],
  [{ old: {} }, "files['old']: 'old' is already a file, so it cannot be a directory."],
  [{ 'd/a': '', d: '' }, "files['d']: there is already a directory of that name."],
  [{ 'd/a': '1', d: { a: '2' } }, "files['d']['a']: on this file system it is the same file as files['d/a']."],
  [
    { d: { n: 5 } },
    "files['d']['n'] must be text, bytes, an object of files, null, file(), directory() or symlink(), but is 5.",
  ],
  [{ 'app.json': { version: 1 } }, 'For a JSON file, use JSON.stringify().'],
  [{ a: undefined }, 'but is undefined'],
  [{ a: ['b'] }, "files['a'] must be text"],
  [{ a: new Map() }, "files['a'] must be text"],
  [{ '': '' }, "files['']: a key must be a path"],
  [{ 'a\0': '' }, 'without NUL'],
  [{ 'a/': 'text' }, 'a key that ends in a separator is a directory'],
  [{ d: { '/a': '' } }, "files['d']['/a']: only a key at the top may be an absolute path."],
  [{ ['n'.repeat(256)]: '' }, 'ENAMETOOLONG'],
  [{ big: 'x'.repeat(100_000) }, "files['big']: ENOSPC: no space left on device"],
  [{ a: '', './a': symlink('b') }, "files['./a']: EEXIST"],
  [cyclic, 'contains itself'],
])('a bad tree names its key and changes nothing: case %#', (files, message) => {
  const disk = load({ old: 'kept' }, Configuration.unix().toBuilder().setMaxSize(65_536).build());
  const state = () => [disk.toJSON(), disk.fs.statfsSync('/'), disk.fs.statSync('old')];
  const before = state();
  const tree = files.old ? files : { old: 'replaced', first: 'x', ...files };
  expect(() => disk.load(tree)).toThrow(message);
  expect(state()).toEqual(before);
});

test('two keys that are one name on the preset are both named', () => {
  expect(() => load({ 'README.md': '1', 'readme.md': '2' }, Configuration.osX())).toThrow(
    "files['readme.md']: on this file system it is the same file as files['README.md']. Rename one of them.",
  );
});

test('a missing drive says how to add it', () => {
  expect(() => load({ 'D:/a/b': '' }, Configuration.windows())).toThrow(
    "there is no root 'D:\\\\'. Add it with setRoots().",
  );
});

test.each([
  [() => file({ contents: '' }), "file(): unknown option 'contents'"],
  [() => file('text'), 'file(): options must be an object'],
  [() => file({ content: 5 }), 'file(): content must be a string or bytes'],
  [() => file({ mode: '755' }), 'file(): mode must be a whole number'],
  [() => file({ mtime: new Date(NaN) }), 'file(): mtime must be a valid Date'],
  [() => directory({ files: [] }), 'directory(): files must be a plain object'],
  [() => symlink(''), 'symlink(): target must be a path'],
  [() => symlink('a', { type: 'folder' }), "must be one of 'file', 'dir', 'junction'"],
  [() => load('a.txt'), 'files must be a plain object'],
])('a bad entry is refused at once: %s', (action, message) => {
  expect(action).toThrow(message);
});

test('toTree draws the tree, links and odd names included', () => {
  const disk = load({ src: { 'b.ts': '', lib: { 'a.ts': '' } }, 'new\nline': '', latest: symlink('src') });
  expect(disk.toTree().split('\n')).toEqual([
    '/',
    '└─ work/',
    '   ├─ latest → src',
    '   ├─ new\\x0aline',
    '   └─ src/',
    '      ├─ b.ts',
    '      └─ lib/',
    '         └─ a.ts',
  ]);
  expect(disk.toTree('src/lib')).toBe('src/lib/\n└─ a.ts');
});

test('the views see past permissions, and move no access time', () => {
  const disk = load({ closed: directory({ mode: 0, files: { a: 'secret' } }), b: file({ atime: 1 }) });
  expect(disk.toJSON()).toEqual({ '/work/b': '', '/work/closed/a': 'secret' });
  expect(disk.toTree()).toContain('└─ a');
  expect(disk.fs.statSync('b').atimeMs).toBe(1);
});

describe.each(['unix', 'windows'])('a part of the tree, on %s', (preset) => {
  test('load() starts relative keys at the given directory', () => {
    const disk = newFileSystem(Configuration[preset]());
    disk.load({ './a': '1', sub: { b: '2' }, '/c': '3' }, '/app');
    expect(['/app/a', '/app/sub/b', '/c'].map((path) => disk.fs.readFileSync(path, 'utf8'))).toEqual(['1', '2', '3']);
  });

  test('toJSON() gives only what is at the given path', () => {
    const disk = newFileSystem(Configuration[preset](), { files: { 'dir/a': '1', 'dir/empty': null, other: '2' } });
    const { resolve } = disk.path;
    expect(disk.toJSON('dir')).toEqual({ [resolve('dir/a')]: '1', [resolve('dir/empty')]: null });
    expect(disk.toJSON('other')).toEqual({ [resolve('other')]: '2' });
    expect(() => disk.toJSON('./missing')).toThrow('ENOENT');
  });

  test('JSON.stringify() gives all of it, under any key', () => {
    const disk = newFileSystem(Configuration[preset](), { files: { a: '1' } });
    expect(JSON.parse(JSON.stringify({ disk })).disk).toEqual(disk.toJSON());
  });
});

test('the toJSON() of a Windows file system loads on Linux', () => {
  const windows = newFileSystem(Configuration.windows(), { files: { 'dir/a.txt': 'x', '/empty': null } });
  const files = windows.toJSON();
  expect(newFileSystem(Configuration.unix(), { files }).toJSON()).toEqual({ '/work/dir/a.txt': 'x', '/empty': null });
  expect(() => newFileSystem().load({ 'D:\\a': '' })).toThrow('a Windows path');
});

test('a tree that contains itself is refused, and one object may serve twice', () => {
  const inner: Record<string, unknown> = { a: '' };
  newFileSystem().load({ x: inner, y: { z: inner } });
  inner.again = { inner };
  expect(() => newFileSystem().load({ x: inner })).toThrow(
    "files['x']['again']['inner']: it is the same object as files['x']",
  );
});
