import { Configuration, Files, FileSystems, newFileSystem, symlink } from '../../../src';
import '../../../src/entries/host';
import {
  Failure,
  ForwardingProvider,
  monitored,
  providerOf,
  readOnly,
  restricted,
  withContentLookup,
  withQuota,
  wrap,
} from '../../../src/entries/provider';
import { codeOf } from '../../support/outcome';
import { play, randomOperations } from '../random-operations';
import { hashOf, onLinux, realTree } from '../host/real-tree';

const diskWith = (files, preset = 'unix') => newFileSystem(Configuration[preset](), { files });

describe('a view', () => {
  test('shares files and the working directory, and has URIs of its own', () => {
    const disk = diskWith({ dir: {} });
    const view = readOnly(disk);
    expect(view.cwd()).toBe('/work');
    disk.chdir('dir');
    disk.fs.writeFileSync('a', 'later');
    expect([view.cwd(), view.fs.readFileSync('a', 'utf8')]).toEqual(['/work/dir', 'later']);
    expect(FileSystems.getPath(view.getPath('a').toUri()).getFileSystem()).toBe(view);
  });

  test('closes its own files and leaves the original open, but closes with it', () => {
    const disk = newFileSystem(Configuration.unix().toBuilder().setMaxOpenFiles(1).build(), { files: { a: '' } });
    const [first, second] = [readOnly(disk), readOnly(disk)];
    first.fs.openSync('a');
    first.close();
    expect(() => first.fs.statSync('a')).toThrow('closed');
    expect(second.fs.readFileSync('a', 'utf8')).toBe('');
    disk.close();
    expect(second.isOpen()).toBe(false);
  });

  test('counts and reports each call once, though calls overlap and wait', async () => {
    const disk = diskWith({});
    const written = [];
    const view = monitored(withQuota(disk, 6), ({ bytes }) => bytes && written.push(bytes));
    disk.faults.inject({ op: ['write', 'close'], delay: 1 });
    const outcomes = await Promise.allSettled(['a', 'b'].map((name) => view.fs.promises.writeFile(name, '1234')));
    expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect(written.sort()).toEqual([2, 4]);
    expect(Object.values(disk.toJSON()).sort()).toEqual(['12', '1234']);
  });

  test('loses no file that is moved onto itself in the original', () => {
    const disk = diskWith({ a: 'kept' });
    Files.move(withQuota(disk, 100).getPath('a'), disk.getPath('a'), 'REPLACE_EXISTING');
    expect(disk.toJSON()).toEqual({ '/work/a': 'kept' });
  });

  test('takes a wrapper of the user', () => {
    class NoDeleting extends ForwardingProvider {
      unlink() {
        return Failure.notPermitted.because('files are kept for ever');
      }
    }
    const view = wrap(diskWith({ a: '' }), (inner) => new NoDeleting(inner));
    expect(() => view.fs.unlinkSync('a')).toThrow(/EPERM.*kept for ever/);
  });

  test('names a wrong argument', () => {
    const disk = diskWith({ loop: symlink('loop') });
    expect(() => readOnly(disk.fs)).toThrow(/must be a FileSystem/);
    expect(() => restricted(disk, '/work')).toThrow(/an array of paths/);
    expect(() => restricted(disk, [''])).toThrow(/not empty/);
    expect(() => restricted(disk, ['loop'])).toThrow(/'loop' cannot be resolved: ELOOP/);
    expect(() => withQuota(disk, -1)).toThrow(/bytes must be a whole number/);
    expect(() => monitored(disk)).toThrow(/listener must be a function/);
    expect(() => withContentLookup(disk, { type: () => '' })).toThrow(/unknown option 'type'/);
  });
});

describe('readOnly', () => {
  test('lets no random operation change anything', () => {
    const disk = diskWith({ 'a/b': 'x', b: 'y', c: symlink('a') });
    const state = () => [disk.toTree(), disk.toJSON(), ['a', 'a/b', 'b'].map((path) => disk.fs.statSync(path).ctimeMs)];
    const before = state();
    const { fs } = readOnly(disk);
    const operations = randomOperations(1, 500, { prefix: '', names: ['a', 'b', 'c', 'd'], depth: 2, targets: ['a'] });
    expect(operations.map((operation) => play(operation, fs))).toEqual(expect.arrayContaining(['EROFS', 'x']));
    expect(state()).toEqual(before);
  });

  test('checks the path first, as a kernel does', () => {
    const view = readOnly(diskWith({ dir: {}, a: '' }));
    const { fs } = view;
    expect(codeOf(() => fs.mkdirSync('dir'))).toBe('EEXIST');
    expect(codeOf(() => fs.mkdirSync('dir', { recursive: true }))).toBe('ok');
    expect(codeOf(() => fs.writeFileSync('missing/a', ''))).toBe('ENOENT');
    expect(codeOf(() => fs.writeFileSync('dir', ''))).toBe('EISDIR');
    expect(codeOf(() => fs.writeFileSync('/dev/null', 'x'))).toBe('ok');
    expect(codeOf(() => fs.accessSync('a', fs.constants.W_OK))).toBe('EROFS');
    expect(codeOf(() => fs.fchmodSync(fs.openSync('a'), 0))).toBe('EROFS');
    expect(view.isReadOnly()).toBe(true);
    expect(() => Files.delete(view.getPath('a'))).toThrow(
      expect.objectContaining({ name: 'ReadOnlyFileSystemException' }),
    );
  });
});

describe('restricted', () => {
  const space = {
    names: ['a', 'b', 'in', 'out', '..'],
    depth: 3,
    targets: ['..', '../out', '../out/a', '../new', 'b'],
  };

  describe.each(['unix', 'osX', 'windows'])('under %s', (preset) => {
    const files = {
      'in/a': 'open',
      'in/out': symlink('../out'),
      'in/leak': symlink('/work/out/a'),
      'in/dangling': symlink('../out/new'),
      'in-too/a': 'secret',
      'out/a': 'secret',
      alias: symlink('in'),
    };
    const denied = /outside the allowed paths/;

    test('refuses every way out, whether or not anything is there', () => {
      const { fs } = restricted(diskWith(files, preset), ['in']);
      const paths = [
        'out/a',
        'out/missing',
        'in/../out/a',
        'in/out/a',
        'in/leak',
        'in/dangling',
        'in-too/a',
        'alias/a',
      ];
      for (const path of paths) {
        expect(() => fs.statSync(path)).toThrow(denied);
        expect(() => fs.writeFileSync(path, '')).toThrow(denied);
      }
      expect(() => fs.lstatSync('in/out/a')).toThrow(denied);
      expect(() => fs.renameSync('in/a', 'out/b')).toThrow(denied);
      expect(() => fs.linkSync('out/a', 'in/b')).toThrow(denied);
      expect(() => fs.chmodSync('.', 0)).toThrow(denied);
      expect(() => fs.watch('.')).toThrow(denied);
      fs.unlinkSync('in/leak');
    });

    test('shows the way to what is allowed, and nothing beside it', () => {
      const view = restricted(diskWith(files, preset), ['alias', '/new/deep']);
      expect(view.fs.readdirSync('.')).toEqual(['alias', 'in']);
      expect(Array.from(Files.list(view.getPath('')), String)).toEqual(['alias', 'in']);
      expect(view.fs.realpathSync('alias/a')).toBe(view.path.resolve('in/a'));
      view.fs.mkdirSync('/new/deep/er', { recursive: true });
      expect(() => view.fs.mkdirSync('/new/other')).toThrow(denied);
    });

    test('is not widened by a link in place of the allowed directory', () => {
      const { fs } = restricted(diskWith(files, preset), ['in']);
      fs.rmSync('in', { recursive: true });
      fs.symlinkSync('out', 'in', 'dir');
      expect(() => fs.readFileSync('in/a')).toThrow(denied);
    });

    test('random operations neither read nor change what is outside', () => {
      const base = diskWith(files, preset);
      const outside = (disk) => Object.entries(disk.toJSON()).filter(([path]) => !/work.in([\\/]|$)/.test(path));
      for (let seed = 0; seed < 15; seed++) {
        const disk = base.fork();
        const { fs } = restricted(disk, ['in']);
        const results = randomOperations(seed, 80, { ...space, prefix: 'in/' }).map((each) => play(each, fs));
        expect(JSON.stringify(results)).not.toContain('secret');
        expect(outside(disk)).toEqual(outside(base));
      }
    });
  });

  test('is not escaped through the stream of a link', () => {
    const { fs } = restricted(diskWith({ 'in/a': '', 'in/leak': symlink('../secret'), secret: '' }, 'windows'), ['in']);
    for (const path of ['in/leak:stream', 'in/leak::$DATA'])
      expect(() => fs.writeFileSync(path, 'x')).toThrow(/outside the allowed/);
    fs.writeFileSync('in/a:stream', 'x');
  });

  onLinux('on the real disk', () => {
    test('refuses .. and links', () => {
      const top = realTree({ 'in/out': { link: '../out' }, 'in/new': { link: 'TOP/out/new' }, 'out/a': 'secret' });
      const before = hashOf(`${top}/out`);
      const { fs } = restricted(FileSystems.getDefault(), [`${top}/in`]);
      for (const path of ['../out/a', 'out/a', 'new', 'out/../out/a', 'missing/../../out/a'])
        expect(codeOf(() => fs.writeFileSync(`${top}/in/${path}`, ''))).toBe('EACCES');
      expect(codeOf(() => fs.lstatSync(`${top}/in/out/`))).toBe('EACCES');
      expect(hashOf(`${top}/out`)).toBe(before);
    });
  });
});

describe('withQuota', () => {
  const freeOn = (view) => view.getFileStores()[0].getUsableSpace();

  test('writes what fits, and then fails as a full disk does', () => {
    const view = withQuota(diskWith({ old: 'abc' }), 5);
    expect(() => view.fs.writeFileSync('a', '1234567')).toThrow(/ENOSPC.*quota is used up/);
    expect(view.fs.readFileSync('a', 'utf8')).toBe('12345');
    expect(codeOf(() => view.fs.truncateSync('old', 4))).toBe('ENOSPC');
    expect(codeOf(() => view.fs.copyFileSync('old', 'copy'))).toBe('ENOSPC');
    view.fs.writeFileSync('old', 'xyz');
  });

  test('frees a removed file once, though it is still open', () => {
    const view = withQuota(diskWith({}), 10);
    const fd = view.fs.openSync('a', 'w');
    view.fs.writeSync(fd, '1234');
    view.fs.unlinkSync('a');
    view.fs.ftruncateSync(fd, 0);
    view.fs.writeSync(fd, '123', 0);
    expect(freeOn(view)).toBe(7);
    view.fs.closeSync(fd);
    expect(freeOn(view)).toBe(10);
  });

  test('charges nothing for a write that fails', () => {
    const disk = diskWith({ a: '' });
    const view = withQuota(disk, 10);
    disk.faults.inject({ op: ['write', 'truncate'], code: 'EIO' });
    expect([codeOf(() => view.fs.appendFileSync('a', 'abc')), codeOf(() => view.fs.truncateSync('a', 5))]).toEqual([
      'EIO',
      'EIO',
    ]);
    expect(freeOn(view)).toBe(10);
  });

  test('counts exactly through random operations', () => {
    for (let seed = 0; seed < 10; seed++) {
      const disk = diskWith({});
      const view = withQuota(disk, 30);
      const space = { prefix: '', names: ['a', 'b', 'c', 'd'], depth: 1, targets: ['a', 'b'] };
      for (const operation of randomOperations(seed, 100, space)) {
        play(operation, view.fs);
        const files = Object.keys(disk.toJSON()).map((path) => disk.fs.statSync(path));
        const sizes = new Map(files.filter((each) => each.isFile()).map(({ ino, size }) => [ino, size]));
        const used = [...sizes.values()].reduce((sum, size) => sum + size, 0);
        expect([freeOn(view), used <= 30]).toEqual([30 - used, true]);
      }
    }
  });
});

describe('monitored', () => {
  test('sees each operation of both faces, with its outcome', async () => {
    const events = [];
    const view = monitored(diskWith({}), (event) => events.push(event));
    await view.fs.promises.writeFile('a', 'abc');
    view.fs.renameSync('a', 'b');
    Files.exists(view.getPath('a'));
    expect(events).toStrictEqual([
      { primitive: 'open', path: 'a' },
      { primitive: 'write', path: 'a', bytes: 3 },
      { primitive: 'close', path: 'a' },
      { primitive: 'rename', path: 'a', destination: 'b' },
      { primitive: expect.stringMatching(/stat|access/), path: 'a', failure: Failure.notFound },
    ]);
  });

  test('leaves no file open if the listener throws', () => {
    const disk = newFileSystem(Configuration.unix().toBuilder().setMaxOpenFiles(1).build(), { files: { a: 'a' } });
    const view = monitored(disk, () => {
      throw new Error('unexpected');
    });
    expect(() => view.fs.readFileSync('a')).toThrow('unexpected');
    expect(disk.fs.readFileSync('a', 'utf8')).toBe('a');
  });
});

test('withContentLookup answers first, and leaves the rest to the usual look-up', () => {
  const view = withContentLookup(diskWith({ 'a.old': Buffer.of(0xe9), 'b.html': 'é' }), {
    contentType: (path) => (path.toString().endsWith('.old') ? 'text/x-old' : null),
    charset: (path) => (path.toString().endsWith('.old') ? 'ISO-8859-1' : null),
  });
  const paths = [view.getPath('a.old'), view.getPath('b.html')];
  expect(paths.map((path) => Files.probeContentType(path))).toEqual(['text/x-old', 'text/html']);
  expect(paths.map((path) => Files.readString(path))).toEqual(['é', 'é']);
});

test('a view of memory says that it is the same store, and is not remote', () => {
  const disk = newFileSystem();
  const view = providerOf(readOnly(disk));
  expect(view.storeIdentity).toBe(providerOf(disk).storeIdentity);
  expect(view.storeIdentity).not.toBe(providerOf(disk.fork()).storeIdentity);
  expect(view.isRemote).toBe(false);
});
