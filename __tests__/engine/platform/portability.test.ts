import { Configuration, directory, newFileSystem, symlink } from '../../../src';

const brief = (findings) => findings.map(({ platform, reason, path }) => `${platform} ${reason} ${path}`);

describe('names', () => {
  function reasonsFor(configuration, ...names) {
    const disk = newFileSystem(configuration);
    for (const name of names) disk.fs.writeFileSync(name, '');
    return disk.checkPortability().map(({ platform, reason }) => `${platform} ${reason}`);
  }

  test.each([
    [['a.txt', 'console.ts', 'COM10', '.git', 'été', 'a b'], []],
    [
      ['a', 'A'],
      ['darwin caseCollision', 'win32 caseCollision'],
    ],
    [['ß', 'ss'], ['darwin caseCollision']],
    [['\u00e9', 'e\u0301'], ['darwin normalizationCollision']],
    [['12:30'], ['win32 illegalCharacter']],
    [['a\\b'], ['win32 illegalCharacter']],
    [['a\nb'], ['win32 illegalCharacter']],
    [[Buffer.of(0xff)], ['darwin invalidUnicode', 'win32 invalidUnicode']],
    [['nul'], ['win32 deviceName']],
    [['Com1 .tar.gz'], ['win32 deviceName']],
    [['a.'], ['win32 trailingDotOrSpace']],
    [['con '], ['win32 deviceName', 'win32 trailingDotOrSpace']],
  ])('%j on Linux gives %j', (names, reasons) => {
    expect(reasonsFor(Configuration.unix(), ...names)).toEqual(reasons);
  });

  test('a name that fits elsewhere can be too long for Linux', () => {
    expect(reasonsFor(Configuration.apfs(), 'é'.repeat(128))).toEqual(['linux nameTooLong']);
  });

  test('names are compared as the real file systems do it, whatever the preset', () => {
    expect(reasonsFor(Configuration.windows(), 'ø', 'Ø')).toEqual(['darwin caseCollision', 'win32 caseCollision']);
  });
});

test('a finding names the path, the platform and the reason, on one line', () => {
  const disk = newFileSystem(undefined, { files: { 'a\nb': '' } });
  const message = String.raw`/work/a\nb: on Windows, a name cannot contain '\n'.`;
  expect(disk.checkPortability()).toEqual([
    { path: '/work/a\nb', platform: 'win32', reason: 'illegalCharacter', message },
  ]);
});

test('of the paths that are too long, only the topmost is reported', () => {
  const disk = newFileSystem(Configuration.windows());
  disk.fs.mkdirSync('C:\\' + 'abc\\'.repeat(1100), { recursive: true });
  disk.fs.writeFileSync(`C:\\work\\${'x'.repeat(251)}`, '');
  expect(disk.checkPortability().map(({ platform, path }) => [platform, path.length])).toEqual([
    ['win32', 262],
    ['darwin', 1026],
    ['linux', 4098],
  ]);
});

test('it looks into closed directories, follows no link and changes nothing', () => {
  const files = { closed: directory({ mode: 0, atime: new Date(0), files: { 'a?': '' } }), loop: symlink('.') };
  const disk = newFileSystem(undefined, { files });
  expect(brief(disk.checkPortability())).toEqual(['win32 illegalCharacter /work/closed/a?']);
  expect(disk.fs.statSync('closed').atimeMs).toBe(0);
});

test('options narrow it, and mistakes in them are named', () => {
  const disk = newFileSystem(undefined, { files: { out: { a: '', A: '' }, aux: '' } });
  expect(brief(disk.checkPortability({ path: 'out', platforms: ['win32'] }))).toEqual([
    'win32 caseCollision /work/out/a',
  ]);
  expect(() => disk.checkPortability({ platforms: ['windows'] })).toThrow("one of 'linux', 'darwin', 'win32'");
  expect(() => disk.checkPortability({ platforms: [] })).toThrow('an array that is not empty');
  expect(() => disk.checkPortability({ platform: 'win32' })).toThrow("unknown option 'platform'");
  expect(() => disk.checkPortability({ path: 'missing' })).toThrow('ENOENT');
});

describe('recorded look-ups', () => {
  function recorded(action, preset = 'apfs', options = undefined) {
    const disk = newFileSystem(Configuration[preset](), {
      files: { Src: { 'App.ts': '', '\u00e9': '' }, link: symlink('src'), other: '' },
    });
    // From before the recording, and so not reported.
    disk.fs.statSync('/WORK/Src/App.ts');
    disk.fs.statSync('/work/src/App.ts');
    disk.recordLookUps();
    action(disk.fs);
    return brief(disk.checkPortability(options));
  }

  test('each misspelt name is reported once, wherever it stands in the path', () => {
    const twice = (fs) => [1, 2].forEach(() => fs.readFileSync('/work/src/app.ts'));
    expect(recorded(twice)).toEqual(['linux caseMismatch /work/src', 'linux caseMismatch /work/Src/app.ts']);
    expect(recorded(twice, 'apfs', { path: 'Src' })).toEqual(['linux caseMismatch /work/Src/app.ts']);
  });

  test('so is the target of a link', () => {
    expect(recorded((fs) => fs.readdirSync('link'))).toEqual(['linux caseMismatch /work/src']);
  });

  test('another normal form misses on Windows too', () => {
    expect(recorded((fs) => fs.statSync('Src/e\u0301'))).toEqual([
      'linux normalizationMismatch /work/Src/e\u0301',
      'win32 normalizationMismatch /work/Src/e\u0301',
    ]);
  });

  test('a rename over another spelling counts, and one that only changes the case does not', () => {
    expect(recorded((fs) => fs.renameSync('other', 'Src/app.ts'))).toEqual(['linux caseMismatch /work/Src/app.ts']);
    expect(recorded((fs) => fs.renameSync('other', 'OTHER'))).toEqual([]);
  });

  test('misses, right spellings and the case of a drive letter do not count', () => {
    const innocent = (fs) => [fs.existsSync('Missing'), fs.statSync('c:/work/./Src/App.ts')];
    expect(recorded(innocent, 'windows')).toEqual([]);
  });
});
