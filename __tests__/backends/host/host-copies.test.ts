import realFs from 'node:fs';
import path from 'node:path';
import { Configuration, directory, file, FileSystems, newFileSystem, symlink } from '../../../src';
import { copyIn, copyOut } from '../../../src/entries/host';
import { codeOf } from '../../support/outcome';
import { removeScratchDirectory } from '../../support/scratch';
import { hashOf, onLinux, realTree } from './real-tree';

const read = (...parts) => realFs.readFileSync(path.join(...parts), 'utf8');

onLinux('copyIn', () => {
  test('takes bytes, modes, times and both kinds of link, at once', () => {
    const bytes = Buffer.alloc(600_000, 'abc\xff', 'latin1');
    const real = realTree({ 'dir/big': bytes, empty: null, soft: { link: 'TOP/dir/big' } });
    realFs.linkSync(`${real}/dir/big`, `${real}/hard`);
    realFs.chmodSync(`${real}/hard`, 0o775);
    realFs.utimesSync(`${real}/dir`, 1, 2);
    const disk = newFileSystem();
    copyIn(disk, real, 'a/b');
    removeScratchDirectory(real);
    expect(disk.fs.readdirSync('a/b')).toEqual(['dir', 'empty', 'hard', 'soft']);
    expect(disk.fs.readlinkSync('a/b/soft')).toBe('/work/a/b/dir/big');
    expect(disk.fs.readFileSync('a/b/soft').equals(bytes)).toBe(true);
    expect(disk.fs.statSync('a/b/hard')).toMatchObject({ nlink: 2, mode: 0o100775 });
    expect(disk.fs.statSync('a/b/dir').mtimeMs).toBe(2000);
  });

  test('takes one file, by default to its own path, and replaces', () => {
    const real = realTree({ a: 'new' });
    const disk = newFileSystem(Configuration.windows(), { files: { [`${real}/a`]: 'old' } });
    copyIn(disk, `${real}/a`);
    expect(disk.fs.readFileSync(`C:${real}/a`, 'utf8')).toBe('new');
  });

  test('refuses names that the preset cannot hold, before it writes anything', () => {
    const disk = newFileSystem(Configuration.windows());
    expect(() => copyIn(disk, realTree({ a: '', 'z/X': '', 'z/x': '' }), 'to')).toThrow(/z\/X' and '.*z\/x' would be/);
    expect(() => copyIn(disk, realTree({ 'a:b': '' }), 'to')).toThrow(/a:b' cannot be copied/);
    expect(disk.fs.readdirSync('.')).toEqual([]);
  });
});

onLinux('copyOut', () => {
  test('writes a tree with its modes, times and links, even what the user may not read', () => {
    const files = {
      'bin/run': file({ content: 'echo', mode: 0o4755, mtime: 1_700_000_000_123 }),
      foreign: directory({ uid: 0, mode: 0o700, files: { a: 'hidden' } }),
      link: symlink('/work/bin/run'),
    };
    const to = `${realTree()}/new/out`;
    expect(copyOut(newFileSystem(undefined, { files }), '.', to)).toBe(to);
    expect(read(to, 'foreign/a')).toBe('hidden');
    expect(realFs.readlinkSync(`${to}/link`)).toBe(`${to}/bin/run`);
    expect(realFs.statSync(`${to}/link`, { bigint: true })).toMatchObject({
      mode: 0o100755n,
      mtimeMs: 1_700_000_000_123n,
    });
  });

  test('gives a tree from Windows modes and links that work here, in a temporary directory', () => {
    const disk = newFileSystem(Configuration.windows(), { files: { 'dir/a': 'a', link: symlink('dir\\a') } });
    const [tree, single] = [copyOut(disk, '.'), copyOut(disk, disk.getPath('dir/a'))];
    try {
      expect(realFs.statSync(`${tree}/dir`).mode & 0o777).toBe(0o755);
      expect([read(tree, 'link'), read(single), path.basename(single)]).toEqual(['a', 'a', 'a']);
    } finally {
      [tree, path.dirname(single)].forEach(removeScratchDirectory);
    }
  });

  test('merges, and writes through no link that is there', () => {
    const outside = realTree({ file: 'safe' });
    const before = hashOf(outside);
    const to = realTree({ kept: 'kept', file: { link: `${outside}/file` }, dir: { link: outside } });
    copyOut(newFileSystem(undefined, { files: { file: 'new', 'dir/file': 'new' } }), '.', to);
    expect([read(to, 'kept'), read(to, 'file'), read(to, 'dir/file')]).toEqual(['kept', 'new', 'new']);
    expect(hashOf(outside)).toBe(before);
  });

  test('loses no real file or directory to one of the other kind', () => {
    const to = realTree({ 'dir/a': 'a', file: 'file' });
    expect(codeOf(() => copyOut(newFileSystem(undefined, { files: { dir: '' } }), '.', to))).toBe('EISDIR');
    expect(codeOf(() => copyOut(newFileSystem(undefined, { files: { file: {} } }), '.', to))).toBe('EEXIST');
    expect([read(to, 'dir/a'), read(to, 'file')]).toEqual(['a', 'file']);
  });

  test('ends, and loses nothing, when the source is the real disk too', () => {
    const real = realTree({ 'dir/a': 'a' });
    copyOut(FileSystems.getDefault(), real, real);
    copyOut(FileSystems.getDefault(), real, `${real}/dir/again`);
    expect([read(real, 'dir/a'), read(real, 'dir/again/dir/a')]).toEqual(['a', 'a']);
  });
});
