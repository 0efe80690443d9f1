import {
  Configuration,
  Feature,
  IllegalArgumentException,
  newFileSystem,
  PathNormalization,
  PathType,
} from '../../../src';
import { codeOf } from '../../support/outcome';

const { NFC, NFD, CASE_FOLD_ASCII, CASE_FOLD_UNICODE } = PathNormalization;
const unix = () => Configuration.unix().toBuilder();
const windows = () => Configuration.windows().toBuilder();

function namesAfterWriting(configuration, ...names) {
  const { fs } = newFileSystem(configuration);
  for (const name of names) fs.writeFileSync(name, '');
  return fs.readdirSync('.');
}

describe('the presets', () => {
  const names = ['File', 'file', 'e\u0301', '\u00e9', '\u00c9', 'ø', 'Ø'];

  test('unix is what a builder would make', () => {
    const settingsOf = (configuration) => ({ ...configuration, names: undefined });
    const built = Configuration.builder(PathType.unix()).setWorkingDirectory('/work').setUser(1000).build();
    expect(settingsOf(Configuration.unix())).toEqual(settingsOf(built));
  });

  test('unix compares names exactly', () => {
    expect(namesAfterWriting(Configuration.unix(), ...names)).toHaveLength(7);
  });

  test('osX shows NFC, and compares by NFD and ASCII folding', () => {
    expect(namesAfterWriting(Configuration.osX(), ...names)).toEqual(['File', 'Ø', '\u00e9', 'ø']);
    expect(Configuration.osx()).toBe(Configuration.osX());
  });

  test('windows compares by ASCII folding alone', () => {
    expect(namesAfterWriting(Configuration.windows(), ...names)).toEqual([
      'e\u0301',
      'File',
      '\u00c9',
      '\u00e9',
      'Ø',
      'ø',
    ]);
    expect(Configuration.windows().pathEqualityUsesCanonicalForm).toBe(true);
  });

  test('a new file system holds only its working directory', () => {
    const presets = [Configuration.unix(), Configuration.osX(), Configuration.windows()];
    expect(presets.map((preset) => newFileSystem(preset).toJSON())).toEqual([
      { '/work': null },
      { '/work': null },
      { 'C:\\work': null },
    ]);
  });

  test('forCurrentPlatform follows the host', () => {
    expect(Configuration.forCurrentPlatform().platform).toBe(process.platform);
  });
});

test('a configuration cannot be changed, by hand or by its builder', () => {
  const builder = windows();
  const built = builder.setRoots('C:\\', 'D:\\').build();
  builder.setBlockSize(1).setRoots('C:\\');
  expect([built.blockSize, built.roots, Configuration.windows().roots]).toEqual([8192, ['C:\\', 'D:\\'], ['C:\\']]);
  expect(() => (built.blockSize = 1)).toThrow(TypeError);
  expect(() => built.roots.push('E:\\')).toThrow(TypeError);
});

test('the display and the canonical form are set apart', () => {
  const configuration = unix()
    .setNameDisplayNormalization(NFD)
    .setNameCanonicalNormalization(NFC, CASE_FOLD_UNICODE)
    .build();
  expect(namesAfterWriting(configuration, '\u00c9ß', 'e\u0301SS')).toEqual(['E\u0301ß']);
});

test('drives and shares are roots of their own, in either spelling', () => {
  const disk = newFileSystem(windows().setRoots('C:\\', 'd:/', '//host/share').setWorkingDirectory('D:/a/b').build());
  disk.fs.writeFileSync('\\\\HOST\\share\\file', 'remote');
  expect(disk.toJSON()).toEqual({ 'd:\\a\\b': null, '\\\\host\\share\\file': 'remote' });
  expect(codeOf(() => disk.fs.statSync('E:\\'))).toBe('ENOENT');
});

test("a user's own path type works", () => {
  class Volumes extends PathType {
    constructor() {
      super(true, '>', '|');
    }
    rootOf(path) {
      return /^\w+:>/.exec(path)?.[0] ?? '';
    }
  }
  const configuration = Configuration.builder(new Volumes())
    .setRoots('sys:>', 'data:>')
    .setWorkingDirectory('sys:>home')
    .build();
  const disk = newFileSystem(configuration, { files: { 'data:>a|b': 'far', near: 'by' } });
  expect(disk.fs.readFileSync('..>home>near', 'utf8')).toBe('by');
  expect(disk.toJSON()).toEqual({ 'sys:>home>near': 'by', 'data:>a>b': 'far' });
});

test('links that are switched off fail as on a volume without them', () => {
  const { fs } = newFileSystem(unix().setSupportedFeatures(Feature.LINKS).build(), { files: { a: '' } });
  expect([codeOf(() => fs.linkSync('a', 'b')), codeOf(() => fs.symlinkSync('a', 'c'))]).toEqual(['ok', 'EPERM']);
});

describe('time', () => {
  afterEach(() => jest.useRealTimers());

  test('the default clock follows fake timers, and asynchronous calls still finish', async () => {
    const { fs } = newFileSystem();
    jest.useFakeTimers({ now: 1_000_000 });
    await fs.promises.writeFile('a', '');
    jest.advanceTimersByTime(500);
    await new Promise((resolve) => fs.appendFile('a', 'x', resolve));
    expect(fs.statSync('a')).toMatchObject({ birthtimeMs: 1_000_000, mtimeMs: 1_000_500 });
  });

  test.each([() => 5000, () => new Date(5000), { now: () => 5000 }])('a time source %p stamps files', (source) => {
    expect(newFileSystem(unix().setFileTimeSource(source).build()).fs.statSync('.').mtimeMs).toBe(5000);
  });
});

test('temporary names and inode numbers repeat for one seed, and differ for another', () => {
  const run = (seed) => {
    const { fs } = newFileSystem(unix().setSeed(seed).build());
    const name = fs.mkdtempSync('t');
    return [name, fs.statSync(name).ino];
  };
  expect(run(1)).toEqual(run(1));
  expect(run(1)).not.toEqual(run(2));
});

test.each([
  [() => unix().setBlockSize(0), /^blockSize must be a whole number from 1 to \d+, but is 0/],
  [() => unix().setMaxSize('1GB'), /^maxSize .* but is '1GB'/],
  [() => unix().setMaxSize(100).build(), /^maxSize must be at least blockSize, 8192/],
  [() => unix().setMaxCacheSize(-1), /^maxCacheSize/],
  [() => unix().setRoots('/', '/'), /^roots must be a single root/],
  [() => unix().setRoots('/usr'), /^Each of roots must be an absolute root with no name after it, but is '\/usr'/],
  [() => windows().setRoots('C:'), /^Each of roots/],
  [() => windows().setRoots('C:\\', 'c:/').build(), /^roots must be all different/],
  [() => windows().setRoots('D:\\').build(), /^workingDirectory must be under one of the roots/],
  [() => unix().setWorkingDirectory('work'), /^workingDirectory must be a valid absolute path/],
  [() => unix().setWorkingDirectory('/a/../b'), /without \. or \.\./],
  [() => windows().setWorkingDirectory('C:\\a?'), /^workingDirectory/],
  [() => unix().setNameDisplayNormalization(NFC, NFD), /^nameDisplayNormalization: NFC and NFD conflict/],
  [() => unix().setNameCanonicalNormalization(CASE_FOLD_ASCII, CASE_FOLD_UNICODE), /^nameCanonicalNormalization: /],
  [() => unix().setNameCanonicalNormalization('NFC'), /must be a constant of PathNormalization/],
  [() => unix().setPathEqualityUsesCanonicalForm(1), /must be true or false/],
  [() => unix().setSupportedFeatures('LINK'), /must be one of 'LINKS', 'SYMBOLIC_LINKS'/],
  [() => unix().setFileTimeSource(5), /^fileTimeSource must be a function/],
  [
    () =>
      newFileSystem(
        unix()
          .setFileTimeSource(() => 'now')
          .build(),
      ),
    /^The time from fileTimeSource must be a valid Date/,
  ],
  [() => unix().setUser({ id: 1 }), /^user: unknown option 'id'\. The options are uid, gid, groups, name/],
  [() => unix().setGroups(-1), /^Each of groups/],
  [() => unix().setUmask(0o1000), /^umask/],
  [() => unix().setPlatform('win32'), /must be one of 'linux', 'darwin'/],
  [() => Configuration.builder('unix'), /^pathType must be PathType\.unix\(\)/],
  [() => newFileSystem(unix()), /the first argument must be a Configuration/],
  [() => newFileSystem(undefined, { file: {} }), /unknown option 'file'/],
])('a mistake in set-up is refused by name: %s', (action, message) => {
  expect(action).toThrow(IllegalArgumentException);
  expect(action).toThrow(message);
});
