import '../../src/entries/jest/setup';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import url from 'node:url';
import { promisify } from 'node:util';
import { Configuration, Files } from '../../src';
import { withFileSystem } from '../../src/entries/jest';

const files = { 'a.txt': 'text' };
const unix = Configuration.unix();

describe('withFileSystem', () => {
  test('returns what the action returns, and nests', () => {
    const names = withFileSystem({ files }, () => [withFileSystem({}, () => fs.readdirSync('.')), fs.readdirSync('.')]);
    expect(names).toEqual([[], ['a.txt']]);
    expect(fs.existsSync(__filename)).toBe(true);
  });

  test('closes descriptors and watchers, also after a failure', async () => {
    let left;
    const action = async (disk) => {
      left = { disk, descriptor: fs.openSync('a.txt', 'r'), service: disk.newWatchService() };
      throw new Error('failed');
    };
    await expect(withFileSystem({ files, failOnLeaks: true }, action)).rejects.toThrow(/^failed$/);
    expect(() => left.disk.fs.fstatSync(left.descriptor)).toThrow('EBADF');
    expect(() => left.service.poll()).toThrow(expect.objectContaining({ name: 'ClosedWatchServiceException' }));
  });

  test('lets a write that nobody awaits finish, and does not call it a leak', async () => {
    const disk = await withFileSystem({ failOnLeaks: true }, async (own) => {
      fs.createWriteStream('stream').end('all of it');
      return own;
    });
    expect(disk).toHaveFile('stream', 'all of it');
  });
});

describe('failOnLeaks', () => {
  const leaks = {
    "the file 'a.txt', opened by fs.openSync('a.txt')": () => fs.openSync('a.txt', 'r'),
    "the file 'a.txt', opened by fs.open('a.txt')": () => new Promise((resolve) => fs.open('a.txt', resolve)),
    "the directory '.', opened by fs.promises.opendir('.')": () => fs.promises.opendir('.'),
    "the file 'a.txt', opened by fs.createReadStream('a.txt')": () => once(fs.createReadStream('a.txt'), 'open'),
    "a watcher, opened by fs.watchFile('a.txt')": () => fs.watchFile('a.txt', () => {}),
    "the file 'a.txt', opened": (disk) => Files.newByteChannel(disk.getPath('a.txt')),
    'a watcher, opened': (disk) => disk.newWatchService(),
  };

  test.each(Object.entries(leaks))('reports %s', async (description, leak) => {
    const options = { configuration: unix, files, failOnLeaks: true };
    const { message } = await withFileSystem(options, async (disk) => void (await leak(disk))).catch((error) => error);
    expect(message).toContain(`The test left 1 open:\n  ${description} at `);
    expect(message).toContain(`${__filename}:`);
  });

  test('says nothing of what was closed', async () => {
    const tidy = withFileSystem({ files, failOnLeaks: true }, async () => {
      fs.watch('.').close();
      await (await fs.promises.open('a.txt')).close();
      return fs.promises.readFile('a.txt', 'utf8');
    });
    await expect(tidy).resolves.toBe('text');
  });
});

describe('a failure', () => {
  test('hints at mount for what only the real disk has', () => {
    const missing = (file) => () => withFileSystem({}, () => fs.readFileSync(file));
    expect(missing(__filename)).toThrow(/ENOENT[^]*on the real disk[^]*useFileSystem\(\{ mount: '.*with-file-system/);
    expect(missing('/no/such/file')).toThrow(/^ENOENT[^\n]*$/);
  });

  test('shows the trace if asked', () => {
    const action = () => (fs.mkdirSync('made'), fs.mkdirSync('made'));
    expect(() => withFileSystem({ configuration: unix, trace: true }, action)).toThrow(
      'The operations on the test’s file system:\n  mkdir /work/made\n  mkdir /work/made: EEXIST',
    );
  });

  test('is passed on as it is, even if it is no error', async () => {
    await expect(withFileSystem({ trace: true }, () => Promise.reject(null))).rejects.toBe(null);
  });
});

describe('the facades', () => {
  const real = jest.requireActual('node:fs');

  test('have what the real modules have', () => {
    for (const name of ['fs', 'fs/promises', 'os', 'path', 'url']) {
      expect(Object.keys(jest.requireMock(name)).sort()).toEqual(Object.keys(jest.requireActual(name)).sort());
    }
    expect({ ...fs.constants }).toEqual({ ...real.constants });
    expect([fs.read.name, fs.read.length]).toEqual([real.read.name, real.read.length]);
  });

  test('promisify, native and instanceof work in memory', () =>
    withFileSystem({ configuration: unix, files }, async () => {
      const { bytesRead } = await promisify(fs.read)(fs.openSync('a.txt', 'r'), Buffer.alloc(9), 0, 9, 0);
      expect([bytesRead, await promisify(fs.exists)('a.txt')]).toEqual([4, true]);
      expect(fs.realpathSync.native('a.txt')).toBe('/work/a.txt');
      expect(fs.statSync('.')).toBeInstanceOf(fs.Stats);
      expect(fs.readdirSync('.', { withFileTypes: true })[0]).toBeInstanceOf(fs.Dirent);
      expect({}).not.toBeInstanceOf(fs.Stats);
    }));

  test('a subclass of a stream is in memory', () =>
    withFileSystem({}, async (disk) => {
      class Log extends fs.WriteStream {}
      await once(new Log('log', 'latin1').end('é'), 'close');
      expect(disk).toHaveFile('log', Buffer.of(0xe9));
    }));

  test('the umask and the user are the test’s', () => {
    const configuration = unix.toBuilder().setUser({ uid: 7, name: 'seven' }).build();
    withFileSystem({ configuration }, () => {
      expect(process.umask('077')).toBe(0o022);
      fs.writeFileSync('private', '');
      expect(fs.statSync('private')).toMatchObject({ mode: 0o100600, uid: process.getuid() });
      expect(os.userInfo()).toMatchObject({ uid: 7, homedir: '/home/seven' });
    });
  });

  test('the temporary and the home directory exist without their usual drive', () => {
    const configuration = Configuration.windows().toBuilder().setRoots('D:\\').setWorkingDirectory('D:\\work').build();
    withFileSystem({ configuration }, (disk) => {
      expect(os.homedir()).toBe('D:\\Users\\user');
      expect([fs.existsSync(os.homedir()), fs.existsSync(os.tmpdir())]).toEqual([true, true]);
      expect(disk.toJSON()).toEqual({ 'D:\\work': null });
    });
  });

  test('on Linux every user may write to the temporary directory', () => {
    withFileSystem({ configuration: Configuration.unix() }, (disk) => {
      disk.runAs(4242, () => fs.writeFileSync(path.join(os.tmpdir(), 'theirs'), ''));
      expect(fs.statSync(os.tmpdir()).mode).toBe(0o41777);
    });
  });

  test('each flavour of path starts from the working directory of Windows', () => {
    withFileSystem({ configuration: Configuration.windows(), mount: __filename }, () => {
      expect([path.resolve('a'), path.win32.resolve('\\a'), path.posix.resolve('a')]).toEqual([
        'C:\\work\\a',
        'C:\\a',
        '/work/a',
      ]);
      expect([path.relative('a', 'C:\\WORK\\b'), path.toNamespacedPath('a')]).toEqual(['..\\b', '\\\\?\\C:\\work\\a']);
      expect([path.delimiter, `${os.homedir}`, process.getuid]).toEqual([';', 'C:\\Users\\user', undefined]);
      expect(url.pathToFileURL('a b\\').href).toBe('file:///C:/work/a%20b/');
      expect(path.join(__dirname, path.basename(__filename))).toBe(__filename);
      expect(fs.readFileSync(url.pathToFileURL(__filename), 'utf8')).toContain('this very line');
    });
  });
});
