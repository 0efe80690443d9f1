import { execFileSync } from 'node:child_process';
import realFs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Configuration, FileSystems, newFileSystem } from '../../../src';
import { realSystem } from '../../../src/backends/host/real-system';
import { copyIn, mount, real as realEntry } from '../../../src/entries/host';
import { codeOf } from '../../support/outcome';
import { play, randomOperations } from '../random-operations';
import { hashOf, onLinux, realTree } from './real-tree';

function mounted(real, preset = 'unix', at = '/m') {
  const disk = newFileSystem(Configuration[preset]());
  mount(disk, real, at);
  return disk;
}

afterEach(() => jest.restoreAllMocks());

onLinux('mount', () => {
  describe.each(['unix', 'osX', 'windows'])('under %s', (preset) => {
    test('shows the real files at any path, or at their own', () => {
      const real = realTree({ 'a/b.txt': 'real' });
      realFs.utimesSync(`${real}/a/b.txt`, 1000, 2000);
      const disk = mounted(real, preset, 'deep/er');
      mount(disk, pathToFileURL(real));
      mount(disk, FileSystems.getDefault().getPath(real, 'a/b.txt'), disk.getPath('single'));
      for (const path of ['deep/er/a/b.txt', `${real}/a/b.txt`, 'single']) {
        expect(disk.fs.statSync(path)).toMatchObject({ size: 4, mtimeMs: 2_000_000 });
        expect(disk.fs.readFileSync(path, 'utf8')).toBe('real');
      }
    });

    test('follows links within the tree, and those that lead out stay in memory', () => {
      const top = realTree({
        secret: 'of the host',
        'tree/dir/file': 'inside',
        'tree/relative': { link: 'dir/file' },
        'tree/absolute': { link: 'TOP/tree/dir' },
        'tree/up': { link: '..' },
        'tree/out': { link: 'TOP/secret' },
        'tree/around': { link: 'TOP/tree/../secret' },
      });
      const { fs } = mounted(`${top}/tree`, preset);
      expect(fs.readFileSync('/m/relative', 'utf8')).toBe('inside');
      expect(fs.readFileSync('/m/absolute/file', 'utf8')).toBe('inside');
      for (const path of ['/m/out', '/m/around', '/m/up/secret', '/m/../secret'])
        expect(codeOf(() => fs.readFileSync(path))).toBe('ENOENT');
      fs.writeFileSync('/secret', 'in memory');
      expect(fs.readFileSync('/m/up/secret', 'utf8')).toBe('in memory');
    });

    test('random operations do what they do to a copy, and leave the real files as they were', () => {
      const top = realTree({
        secret: 'of the host',
        'tree/a/a': 'one',
        'tree/a/b/c': 'two',
        'tree/b': 'three',
        'tree/c': { link: 'a' },
        'tree/a/c': { link: 'TOP/secret' },
        'tree/a/b/a': { link: '../../../secret' },
      });
      const before = hashOf(top);
      const overlay = mounted(`${top}/tree`, preset);
      const copy = newFileSystem(Configuration[preset]());
      copyIn(copy, `${top}/tree`, '/m');
      const space = { prefix: '/m/', names: ['a', 'b', 'c'], depth: 3, targets: ['a', '..', '../b', top] };
      let changed = 0;
      for (let seed = 0; seed < 30; seed++) {
        const [lazy, eager] = [overlay.fork(), copy.fork()];
        const operations = randomOperations(seed, 40, space);
        const results = operations.map((operation) => play(operation, lazy.fs));
        expect(results).toEqual(operations.map((operation) => play(operation, eager.fs)));
        expect(lazy.toJSON()).toEqual(eager.toJSON());
        expect(JSON.stringify([results, lazy.toJSON()])).not.toContain('of the host');
        changed += results.filter((result) => result === undefined).length;
        lazy.fs.rmSync('/m', { recursive: true });
      }
      expect(changed).toBeGreaterThan(100);
      expect(hashOf(top)).toBe(before);
      expect(overlay.toJSON()).toEqual(copy.toJSON());
    });
  });

  test('reads nothing until it is used, and lists a directory once for all forks', () => {
    const real = realTree({ 'used/file': 'x', 'used/other': 'y', 'unused/file': 'z' });
    const [lists, reads] = [jest.spyOn(realSystem().fs, 'readdirSync'), jest.spyOn(realSystem().fs, 'readFileSync')];
    const touched = (spy) => spy.mock.calls.map(([path]) => String(path)).filter((path) => path.startsWith(real));
    const disk = mounted(real);
    expect([touched(lists), touched(reads)]).toEqual([[], []]);
    disk.fork().fs.statSync('/m/used/other');
    disk.fork().fs.readFileSync('/m/used/file');
    expect([touched(lists), touched(reads)]).toEqual([[real, `${real}/used`], [`${real}/used/file`]]);
  });

  test('real() mounts a file or a directory as a value in a tree', () => {
    const top = realTree({ 'dir/a': '1', b: '2' });
    const before = hashOf(top);
    const disk = newFileSystem(Configuration.unix(), { files: { 'deep/b': 'replaced' } });
    disk.load({ data: realEntry(`${top}/dir`), 'data/own': '3', deep: { b: realEntry(`${top}/b`) } });
    disk.fs.appendFileSync('data/a', '!');
    expect(disk.toJSON()).toEqual({ '/work/data/a': '1!', '/work/data/own': '3', '/work/deep/b': '2' });
    expect(hashOf(top)).toBe(before);
  });

  test('real() of a missing file names the key, and nothing is loaded', () => {
    const disk = newFileSystem();
    expect(() => disk.load({ a: '', b: realEntry(`${realTree()}/missing`) })).toThrow(/files\['b'\].*ENOENT/);
    expect(disk.toJSON()).toEqual({ '/work': null });
  });

  test('changes fork, and go with a restore', () => {
    const disk = mounted(realTree({ a: 'a', 'dir/b': 'b' }));
    const start = disk.snapshot();
    disk.fs.renameSync('/m/dir', '/moved');
    const fork = disk.fork();
    fork.fs.appendFileSync('/moved/b', '!');
    disk.restore(start);
    expect(fork.toJSON()).toEqual({ '/m/a': 'a', '/moved/b': 'b!', '/work': null });
    expect(disk.toJSON()).toEqual({ '/m/a': 'a', '/m/dir/b': 'b', '/work': null });
  });

  test('merges into a directory, whose own entries win', () => {
    const disk = newFileSystem(undefined, { files: { both: 'memory', 'dir/own': 'own' } });
    mount(disk, realTree({ both: 'real', 'dir/real': 'real' }), '.');
    expect(disk.fs.readdirSync('dir')).toEqual(['own', 'real']);
    expect(disk.fs.readFileSync('both', 'utf8')).toBe('memory');
  });

  test('keeps modes and names that are not UTF-8, and leaves out a pipe', () => {
    const real = realTree({ 'run.sh': '' });
    realFs.chmodSync(`${real}/run.sh`, 0o750);
    realFs.writeFileSync(Buffer.from(`${real}/\xff`, 'latin1'), 'odd');
    execFileSync('mkfifo', [`${real}/pipe`]);
    const { fs } = mounted(real);
    expect(fs.readdirSync('/m', 'latin1')).toEqual(['run.sh', '\xff']);
    expect(fs.readFileSync(Buffer.from('/m/\xff', 'latin1'), 'utf8')).toBe('odd');
    expect(fs.statSync('/m/run.sh').mode & 0o777).toBe(0o750);
  });

  test('names that collide under the preset fail when used, and impossible ones are left out', () => {
    const real = realTree({ README: '1', Readme: '2', 'Lib/a': '', 'lib/b': '', 'a:b': '', 'a\\b': '', fine: 'ok' });
    const { fs } = mounted(real, 'windows');
    expect(fs.readdirSync('/m')).toEqual(['fine', 'Lib', 'README']);
    expect(fs.readFileSync('/m/FINE', 'utf8')).toBe('ok');
    expect(() => fs.readFileSync('/m/readme')).toThrow(/'README' and 'Readme' in the mounted .* are one name/);
    expect(() => fs.readFileSync('/m/lib/a')).toThrow(/'Lib' and 'lib'/);
  });

  test('does not follow a link that replaces a real entry later', () => {
    const top = realTree({ 'secret/file': 'of the host', 'tree/dir/file': '', 'tree/file': '' });
    const { fs } = mounted(`${top}/tree`);
    fs.readdirSync('/m');
    for (const name of ['dir', 'file']) realFs.rmSync(`${top}/tree/${name}`, { recursive: true });
    realFs.symlinkSync('../secret', `${top}/tree/dir`);
    realFs.symlinkSync('../secret/file', `${top}/tree/file`);
    for (const path of ['/m/dir/file', '/m/file'])
      expect(() => fs.readFileSync(path)).toThrow(/no longer on the real disk/);
  });

  test('refuses what it cannot do, and changes nothing', () => {
    const real = realTree();
    const disk = newFileSystem(undefined, { files: { file: 'x' } });
    expect(() => mount(disk, `${real}/missing`, '/a/b')).toThrow(/missing' cannot be reached on the real disk: ENOENT/);
    expect(codeOf(() => mount(disk, real, 'file'))).toBe('EEXIST');
    expect(codeOf(() => mount(disk, real, `/a/${'n'.repeat(300)}`))).toBe('ENAMETOOLONG');
    expect(() => mount(disk, disk.getPath('file'))).toThrow(/must be a path of the file system host/);
    expect(() => mount(real, '/m')).toThrow(/must be a FileSystem/);
    expect(() => mount(FileSystems.getDefault(), real, real)).toThrow(/needs a file system in memory/);
    expect(disk.toJSON()).toEqual({ '/work/file': 'x' });
  });
});
