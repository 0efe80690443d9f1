import { execFileSync, spawnSync } from 'node:child_process';
import realFs from 'node:fs';
import path from 'node:path';
import { Configuration, diff, newFileSystem } from '../../../src';
import { realSystem } from '../../../src/backends/host/real-system';
import { isUntouched, mount, newOverlay, overlayChanges } from '../../../src/entries/host';
import { codeOf } from '../../support/outcome';
import { play, randomOperations } from '../random-operations';
import { hashOf, onLinux, realTree } from './real-tree';

function overlayAt(files, configuration?) {
  const top = realTree(files);
  const disk = newOverlay(configuration);
  disk.chdir(top);
  return { top, disk, fs: disk.fs };
}

/** Runs a script in a process of its own, as a user who is not root, with `disk` as a new overlay. */
function inChild(script, options = {}) {
  const load = (file) => `require(${JSON.stringify(path.join(__dirname, file))})`;
  const source = `${load('../../support/register-typescript.cjs')};
    const { newOverlay } = ${load('../../../src/entries/host.ts')};
    ${load('../../support/real-user.ts')}.dropPrivileges();
    process.chdir('/');
    process.umask(0o027);
    const real = require('fs'), disk = newOverlay();
    ${script}`;
  return spawnSync(process.execPath, ['-e', source], { encoding: 'utf8', ...options });
}

afterEach(() => jest.restoreAllMocks());

onLinux('an overlay', () => {
  const TREE = { 'a/a': '1', 'a/b/c': '2', 'a/c': { link: '../b' }, 'b/b': '3', 'b/a': null, c: { link: 'TOP/a/a' } };

  test.each([1, 2, 3, 4, 5, 6])('gives the kernel’s results and leaves the disk as it was, with seed %i', (seed) => {
    const [top, twin] = [realTree(TREE), realTree(TREE)];
    const before = hashOf(top);
    const operationsIn = (directory) =>
      randomOperations(seed, 300, { prefix: `${directory}/`, names: ['a', 'b', 'c'], depth: 3, targets: ['a', 'b/b'] });
    let disk = newOverlay();
    const expected = operationsIn(twin).map((operation) => play(operation, realFs));
    const results = operationsIn(top).map((operation, index) =>
      play(operation, (disk = index % 7 ? disk : disk.fork()).fs),
    );
    expect(JSON.stringify(results)).toBe(JSON.stringify(expected));
    expect(hashOf(top)).toBe(before);
  });

  test('has the attributes of the real files', () => {
    const { top, fs } = overlayAt({ 'dir/sub/file': 'text', link: { link: 'dir' } });
    const facts = ({ mode, uid, gid, size, nlink, blocks, mtimeMs, ctimeMs }) => [
      mode,
      uid,
      gid,
      size,
      nlink,
      blocks,
      mtimeMs,
      ctimeMs,
    ];
    for (const name of ['dir', 'dir/sub/file', 'link']) {
      expect(facts(fs.lstatSync(name))).toEqual(facts(realFs.lstatSync(`${top}/${name}`)));
    }
  });

  test('looks a name up with one lstat, and lists without any', () => {
    const { fs } = overlayAt({ 'dir/a': '', 'dir/b': '' });
    fs.statSync('dir');
    const [stats, lists] = [jest.spyOn(realSystem().fs, 'lstatSync'), jest.spyOn(realSystem().fs, 'readdirSync')];
    fs.readFileSync('dir/a');
    expect([stats.mock.calls.length, lists.mock.calls.length]).toEqual([1, 0]);
    fs.readdirSync('dir');
    expect([stats.mock.calls.length, lists.mock.calls.length]).toEqual([2, 1]);
  });

  test('shows later changes to what it has not changed itself', () => {
    const { top, fs } = overlayAt({ grows: '1', 'goes/a': '', replaced: 'old', own: 'real', removed: '' });
    for (const name of ['grows', 'goes/a', 'replaced']) fs.readFileSync(name);
    const held = fs.openSync('replaced', 'r');
    fs.writeFileSync('own', 'memory');
    fs.unlinkSync('removed');
    fs.writeFileSync('comes', '');
    fs.unlinkSync('comes');
    execFileSync(
      'sh',
      ['-c', 'printf 2 >>grows; rm -r goes; printf new >t; mv t replaced; printf x | tee own comes removed'],
      { cwd: top },
    );
    expect(fs.readdirSync('.')).toEqual(['comes', 'grows', 'own', 'replaced']);
    expect(fs.readdirSync('.').map((name) => fs.readFileSync(name, 'utf8'))).toEqual(['x', '12', 'memory', 'new']);
    expect(fs.readFileSync(held, 'utf8')).toBe('old');
  });

  test('keeps its own files in a directory that goes from the real disk', () => {
    const { top, fs } = overlayAt({ 'dir/sub/real': '' });
    fs.writeFileSync('dir/sub/own', 'kept');
    realFs.rmSync(`${top}/dir`, { recursive: true });
    expect(fs.readdirSync('.', { recursive: true })).toEqual(['dir', 'dir/sub', 'dir/sub/own']);
  });

  test('shows a mount that merges into a real directory', () => {
    const { top, disk, fs } = overlayAt({ 'dir/real': '', 'other/mounted': '' });
    mount(disk, `${top}/other`, 'dir');
    expect(fs.readdirSync('dir')).toEqual(['mounted', 'real']);
  });

  test('reads a file that is larger than the disk, and cannot append to it', () => {
    const small = Configuration.unix().toBuilder().setMaxSize(8192).build();
    const { fs } = overlayAt({ big: 'x'.repeat(100_000) }, small);
    expect(codeOf(() => fs.appendFileSync('big', 'y'))).toBe('ENOSPC');
    expect(fs.readFileSync('big', 'utf8')).toBe('x'.repeat(100_000));
    expect(fs.statfsSync('.').bfree).toBe(1);
  });

  test('an open file sees a write through another, also after a restore', () => {
    const { disk, fs } = overlayAt({ a: 'real', b: 'real' });
    const start = disk.snapshot();
    const [a, b] = [fs.openSync('a', 'r'), fs.openSync('b', 'r')];
    fs.appendFileSync('a', '!');
    disk.restore(start);
    expect([a, b, 'a'].map((file) => fs.readFileSync(file, 'utf8'))).toEqual(['real!', 'real', 'real']);
  });

  test('closes the real descriptors when it is closed', () => {
    const { disk, fs } = overlayAt({ a: '' });
    fs.openSync('a', 'r');
    const closes = jest.spyOn(realSystem().fs, 'closeSync');
    disk.close();
    expect(closes).toHaveBeenCalledTimes(1);
  });

  describe('with changes', () => {
    function changed() {
      const scene = overlayAt({
        read: '',
        edited: '1',
        'gone/a': '',
        'old/a': 'a',
        'dir/kept': '',
        link: { link: 'edited' },
      });
      const { fs } = scene;
      const start = scene.disk.snapshot();
      fs.readFileSync('read');
      fs.appendFileSync('link', '2');
      fs.rmSync('gone', { recursive: true });
      fs.renameSync('old', 'new');
      fs.mkdirSync('dir/empty');
      return { ...scene, start, under: (names) => names.map((name) => `${scene.top}/${name}`) };
    }

    test('toJSON and toTree list only those', () => {
      const { disk, top } = changed();
      expect(disk.toJSON()).toEqual({ [`${top}/dir/empty`]: null, [`${top}/edited`]: '12', [`${top}/new/a`]: 'a' });
      expect(disk.toTree(top).split('\n').slice(1)).toEqual([
        '├─ dir/',
        '│  └─ empty/',
        '├─ edited',
        '└─ new/',
        '   └─ a',
      ]);
      expect(newOverlay().toJSON()).toEqual({});
    });

    test('a diff and the changes against the real disk list only those', () => {
      const { disk, start, under } = changed();
      const expected = {
        added: under(['dir/empty', 'new', 'new/a']),
        changed: under(['edited']),
        removed: under(['gone', 'gone/a', 'old', 'old/a']),
      };
      expect(diff(start, disk)).toEqual(expected);
      expect(diff(disk, start)).toEqual({ ...expected, added: expected.removed, removed: expected.added });
      for (const [kind, paths] of Object.entries(expected)) {
        expect(overlayChanges(disk).flatMap((change) => (change.kind === kind ? change.path : []))).toEqual(paths);
      }
    });

    test('it tells which paths are still the real ones', () => {
      const { disk } = changed();
      const real = ['read', 'dir/kept', 'missing', 'missing/a', 'read/a'];
      const others = ['.', 'edited', 'link', 'gone', 'gone/a', 'old/a', 'new/a', 'dir', 'dir/empty/a'];
      expect([...real, ...others].filter((name) => isUntouched(disk, name))).toEqual(real);
    });

    test('a restore brings the real files back', () => {
      const { disk, start, fs, top } = changed();
      disk.restore(start);
      expect(fs.readdirSync('.', { recursive: true }).sort()).toEqual(
        realFs.readdirSync(top, { recursive: true }).sort(),
      );
    });
  });

  test('faults and watchers reach real files', async () => {
    const { disk, fs } = overlayAt({ a: '', b: '' });
    disk.faults.inject({ op: 'read', path: '**/a', code: 'EIO' });
    expect(codeOf(() => fs.readFileSync('a'))).toBe('EIO');
    const heard = new Promise((resolve) => fs.watch('.', (...event) => resolve(event)));
    fs.appendFileSync('b', 'x');
    expect(await heard).toEqual(['change', 'b']);
    disk.close();
  });

  test('refuses what would read the whole disk', () => {
    expect(() => newOverlay().save()).toThrow('does not work on an overlay');
    expect(() => newOverlay().trackDurability()).toThrow('does not work on an overlay');
    expect(() => diff(newOverlay(), newFileSystem())).toThrow('only with another');
  });

  test('shows the real root as C:\\ under the windows preset', () => {
    const { top, disk, fs } = overlayAt(
      { 'Dir/File.txt': 'x', 'a:b': '', link: { link: 'TOP/Dir' } },
      Configuration.windows(),
    );
    const shown = `C:${top.replaceAll('/', '\\')}`;
    expect(fs.readdirSync('.')).toEqual(['Dir', 'link']);
    expect(fs.realpathSync.native('LINK/file.TXT')).toBe(`${shown}\\Dir\\File.txt`);
    fs.appendFileSync('dir\\FILE.txt', 'y');
    expect(disk.toJSON()).toEqual({ [`${shown}\\Dir\\File.txt`]: 'xy' });
    fs.unlinkSync('dir\\file.txt');
    expect(fs.existsSync('Dir\\File.txt')).toBe(false);
  });

  test('compares names as the osX preset does', () => {
    const { fs } = overlayAt({ 'Cafe\u0301': 'x' }, Configuration.osX());
    expect(fs.readFileSync('caf\u00e9', 'utf8')).toBe('x');
    expect(fs.readdirSync('.')).toEqual(['Caf\u00e9']);
  });

  test('reads /proc and devices', () => {
    const { fs } = newOverlay();
    expect(fs.statSync('/proc/version').size).toBe(0);
    expect(fs.readFileSync('/proc/version', 'utf8')).toBe(realFs.readFileSync('/proc/version', 'utf8'));
    const text = Buffer.alloc(4096);
    expect(text.toString('utf8', 0, fs.readSync(fs.openSync('/proc/version', 'r'), text))).toBe(
      realFs.readFileSync('/proc/version', 'utf8'),
    );
    const bytes = Buffer.from('abcd');
    fs.readSync(fs.openSync('/dev/zero', 'r'), bytes);
    fs.writeFileSync('/dev/null', 'x');
    expect([bytes.toString('hex'), fs.readFileSync('/dev/null', 'utf8')]).toEqual(['00000000', '']);
  });

  test('refuses to write to a real pipe', () => {
    const { top, fs } = overlayAt({});
    execFileSync('mkfifo', [`${top}/pipe`]);
    expect(codeOf(() => fs.writeFileSync('pipe', 'x'))).toBe('EROFS');
  });

  test('has the standard streams, user, umask and permissions of the process', () => {
    const top = realTree({ in: 'input', log: 'before ', 'closed/a': '', locked: '' });
    realFs.chmodSync(top, 0o777);
    realFs.chmodSync(`${top}/closed`, 0);
    realFs.chmodSync(`${top}/locked`, 0o444);
    const stdio = [realFs.openSync(`${top}/in`, 'r'), realFs.openSync(`${top}/log`, 'a'), 'pipe'];
    const script = `const top = ${JSON.stringify(top)};
      const input = Buffer.alloc(9);
      disk.fs.writeFileSync('/dev/stdout', input.subarray(0, disk.fs.readSync(disk.fs.openSync('/dev/stdin'), input)));
      const results = (fs) => [
        () => fs.readFileSync(top + '/closed/a'), () => fs.readdirSync(top + '/closed'),
        () => fs.writeFileSync(top + '/locked', ''), () => fs.mkdirSync('/heapfs'), () => fs.chmodSync('/usr', 0o777),
        () => { fs.writeFileSync(top + '/new', '', { flag: 'wx' }); const { uid, gid, mode } = fs.statSync(top + '/new'); return [uid, gid, mode]; },
      ].map((call) => { try { return call(); } catch (error) { return error.code; } });
      disk.fs.writeFileSync('/dev/stderr', JSON.stringify([results(disk.fs), results(real)]));`;
    const { stderr } = inChild(script, { stdio });
    for (const descriptor of stdio.slice(0, 2)) realFs.closeSync(descriptor);
    expect(stderr).toMatch(/^\[/);
    const [inOverlay, onDisk] = JSON.parse(stderr);
    expect(inOverlay).toEqual(onDisk);
    expect(onDisk[0]).toBe('EACCES');
    expect(realFs.readFileSync(`${top}/log`, 'utf8')).toBe('before input');
  }, 60_000);
});
