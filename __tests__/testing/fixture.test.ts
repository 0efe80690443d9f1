import '../../src/entries/jest/setup';
import fs from 'node:fs';
import os from 'node:os';
import { Configuration, diff, file, Files, FileSystem, StandardWatchEventKinds } from '../../src';
import { describeEachPlatform, useFileSystem } from '../../src/entries/jest';

const { constants } = fs;
const hostPreset = Configuration.forCurrentPlatform();

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

describe('the file system that useFileSystem returns', () => {
  const disk = useFileSystem({ configuration: Configuration.unix(), files: { 'a.txt': 'a' } });
  const { fs: ownFs, path, toJSON } = disk;
  const declared = disk.getPath('b.txt');

  test('has every member of the class', () => {
    const fork = disk.fork();
    const keys = [...Reflect.ownKeys(FileSystem.prototype), ...Reflect.ownKeys(fork)];
    expect(keys.length).toBeGreaterThan(25);
    expect(keys.filter((key) => typeof disk[key] !== typeof fork[key])).toEqual([]);
    expect(disk).toBeInstanceOf(FileSystem);
  });

  test.each(['first', 'second'])('what was taken from it early works in the %s test', (text) => {
    ownFs.appendFileSync('a.txt', text);
    Files.createFile(declared);
    expect(toJSON()).toEqual({ '/work/a.txt': `a${text}`, '/work/b.txt': '' });
    expect(path.resolve('x')).toBe('/work/x');
    expect(declared).toEqual(disk.getPath('b.txt'));
    expect(declared.getFileSystem()).toBe(disk);
  });

  test('serves paths of every origin alike', () => {
    const [root] = disk.getRootDirectories();
    const listed = [...Files.list(root.resolve('work'))];
    expect(listed[0].equals(disk.getPath('a.txt').toRealPath())).toBe(true);
    expect(disk.getPathMatcher('glob:**.txt').matches(listed[0])).toBe(true);

    const watcher = disk.newWatchService();
    root.register(watcher, StandardWatchEventKinds.ENTRY_CREATE);
    fs.writeFileSync('/new', '');
    expect(String(watcher.poll().pollEvents()[0].context())).toBe('new');
  });

  test('takes faults, snapshots and diffs', () => {
    const before = disk.snapshot();
    fs.writeFileSync('new', '');
    expect(diff(before, disk).added).toEqual(['/work/new']);
    disk.restore(before);
    disk.faults.inject({ op: 'open', code: 'EIO' });
    expect(() => fs.readFileSync('a.txt')).toThrow('EIO');
  });

  test('shows the temporary and home directories only once they hold something', () => {
    expect(disk.toTree()).toBe('/\n└─ work/\n   └─ a.txt');
    fs.writeFileSync(`${os.homedir()}/.rc`, '');
    expect(Object.keys(disk.toJSON())).toEqual(['/home/user/.rc', '/work/a.txt']);
  });

  test('may be closed by the test', () => {
    fs.openSync('a.txt', 'r');
    disk.close();
    expect(disk.isOpen()).toBe(false);
  });

  const whileDeclaring = {
    load: thrownBy(() => disk.load({ lost: '' })),
    ownWrite: thrownBy(() => disk.fs.writeFileSync('lost', '')),
    filesWrite: thrownBy(() => Files.writeString(declared, '')),
    realWrite: thrownBy(() => fs.writeFileSync('/no/such/directory/file', '')),
    realOpen: thrownBy(() => fs.openSync('/no/such/directory/file', 'a')),
    realRead: thrownBy(() => fs.readFileSync(__filename)),
  };

  test('refuses changes while the tests are being declared', () => {
    expect(whileDeclaring.load.message).toMatch(/load was used while the tests were being declared/);
    expect(whileDeclaring.ownWrite.message).toMatch(/while the tests were being declared/);
    expect(whileDeclaring.filesWrite.name).toBe('ClosedFileSystemException');
    expect(whileDeclaring.realWrite.message).toMatch(/would have changed the real disk/);
    expect(whileDeclaring.realOpen.message).toMatch(/would have changed the real disk/);
    expect(whileDeclaring.realRead).toBeUndefined();
  });
});

describe('nesting', () => {
  const disk = useFileSystem({ files: { outer: '' } });
  beforeAll(() => fs.writeFileSync('written', ''));

  describeEachPlatform('an inner configuration', () => {
    useFileSystem({ files: { inner: '' } });
    const declaredUnder = process.platform;

    test('gets the outer files, and what was written only if it is the same', () => {
      const isSame = disk.configuration === hostPreset;
      expect(declaredUnder).toBe(disk.configuration.platform);
      expect(fs.readdirSync('.')).toEqual(['inner', 'outer', ...(isSame ? ['written'] : [])]);
    });

    test('has its own flags, even in constants that were kept', () => {
      fs.closeSync(fs.openSync('new', constants.O_CREAT | constants.O_WRONLY));
      expect(disk).toHaveFile('new');
    });
  });

  describe('with intercept: false', () => {
    useFileSystem({ intercept: false });

    test('node:fs keeps the real disk', () => {
      expect(fs.existsSync(__filename)).toBe(true);
      expect(disk).toHaveFile('written');
    });
  });
});

describe('the forms of a Jest test', () => {
  useFileSystem();
  const write = () => fs.writeFileSync('/work/once', '', { flag: 'wx' });

  beforeAll((done) => fs.writeFile('/work/done', '', done));
  beforeAll(function* () {
    yield fs.promises.writeFile('/work/generator', '');
  });

  test('hooks with a callback and generators write the starting state', () => {
    expect(fs.readdirSync('/work')).toEqual(['done', 'generator']);
  });

  test.concurrent.each([1, 2])('a concurrent test %i is alone', async () => {
    await Promise.resolve();
    expect(write).not.toThrow();
  });

  test.concurrent.failing('a concurrent test that throws still fails', async () => {
    write();
    write();
  });
});

describe('a call that none of the concurrent tests started', () => {
  useFileSystem();
  let release;
  let outcome;
  beforeAll(() => {
    outcome = new Promise((resolve) => (release = resolve)).then(() => thrownBy(() => fs.writeFileSync('a', '')));
  });

  test.concurrent('is refused', async () => expect((await outcome).message).toMatch(/cannot tell which of the tests/));
  test.concurrent('while both run', async () => {
    release();
    await expect(outcome).resolves.toBeInstanceOf(Error);
  });
});

describe('mistakes', () => {
  const mistakes = [
    [{ file: {} }, "unknown option 'file'. The options are configuration, files, mount"],
    [{ configuration: 'windows' }, 'configuration must be a Configuration'],
    [{ failOnLeaks: 'yes' }, 'failOnLeaks must be true or false'],
    [{ mount: [1] }, 'mount must be a real path'],
    [{ mount: '/no/such/directory' }, '/no/such/directory'],
    [{ files: { a: file(), 'a/b': '' } }, "'a' is already a file"],
    [null, 'options must be an object'],
  ].map(([options, message]) => [message, thrownBy(() => useFileSystem(options))]);
  const eachPlatform = thrownBy(() => describeEachPlatform('x', { configuration: Configuration.unix() }, () => {}));

  test.each(mistakes)('are reported at once: %s', (message, error) => expect(error.message).toContain(message));

  test('leave the block on the real disk', () => expect(fs.existsSync(__filename)).toBe(true));

  test('describeEachPlatform takes no configuration', () => expect(eachPlatform.message).toMatch(/chooses the config/));

  test('useFileSystem inside a test names what to use', () => expect(useFileSystem).toThrow(/use withFileSystem/));
});
