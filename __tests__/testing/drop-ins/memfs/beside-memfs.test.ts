// Each scene runs on memfs and on heapfs/memfs, and must come out the same.
import fc from 'fast-check';
import * as theirs from 'memfs';
import * as ours from '../../../../src/entries/memfs';

function outcome(action) {
  try {
    return action();
  } catch (error) {
    return { code: error.code, path: error.path };
  }
}

async function expectSame(scene) {
  const expected = await scene(theirs);
  expect(expected).toBeDefined();
  expect(await scene(ours)).toEqual(expected);
}

const same = (title, scene) => test(title, () => expectSame(scene));

function furnished({ Volume }) {
  const vol = Volume.fromJSON({ '/z/b': '1', '/z/a': 'é', '/z/void': null, '/e': null, '/a/n/m': Buffer.from('x') });
  vol.fromJSON({ '10': '', '9': '', B: '', c: '', '1/2/3/4/5/6/7/8/9/10/11/12': '' }, '/');
  vol.symlinkSync('/z/a', '/link');
  vol.mkdirSync('/links');
  vol.symlinkSync('../z', '/links/z');
  return vol;
}

afterEach(() => jest.restoreAllMocks());

describe('loading', () => {
  test.each([
    [{ a: '1', './b/c': '', '/d': null, '../e': Buffer.from('é') }],
    [{ a: {}, b: undefined, c: 5, d: true }],
    [{ a: { b: '1', '/c': { '../d': '2', './e/f': null } } }],
    [{ 'a/': 'x', 'b/': '', 'c/': null }],
    [{ a: '1', './a': '2' }],
    [{ '': null }],
    [{ '/': null }],
    [{ '~/x': '1', 'C:\\x': '2' }],
    [null],
    [undefined],
  ])('%j', async (json) => {
    for (const cwd of [undefined, '/app', 'relative/dir/']) {
      await expectSame(({ Volume }) => Volume.fromJSON(json, cwd).toJSON());
      await expectSame(({ Volume }) => Volume.fromNestedJSON(json, cwd).toJSON());
    }
  });

  same('adds to what is there, and writes through links', ({ Volume }) => {
    const vol = Volume.fromJSON({ '/a': '1', '/kept': '' });
    vol.chmodSync('/a', 0o600);
    vol.linkSync('/a', '/hard');
    vol.symlinkSync('/a', '/soft');
    vol.mountSync('/', { soft: '2' });
    return [vol.toJSON(), vol.statSync('/a').mode];
  });

  test('random trees', () => {
    const name = fc.constantFrom('a', 'B', 'c.txt', 'é', '1a', '_');
    const { tree } = fc.letrec((tie) => ({
      tree: fc.dictionary(name, fc.oneof({ maxDepth: 3 }, fc.string(), fc.constant(null), tie('tree')), { maxKeys: 4 }),
    }));
    const views = (json, top, { memfs }) => {
      const { vol } = memfs(json, '/app');
      return [Object.entries(vol.toJSON()), vol.toJSON(top, {}, true), vol.toTree(), vol.toTree({ depth: 2 })];
    };
    const property = fc.property(tree, name, (json, top) => {
      expect(views(json, top, ours)).toEqual(views(json, top, theirs));
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe('toJSON', () => {
  const tops = [undefined, null, '', '/', '.', '/z', '/z/', '/z/a', '/z/../a', '/e', '/link', '/links', '/links/z'];
  const others = ['/absent', '/z/a/below', [], ['/z', '/a', '/e'], Buffer.from('/z'), new URL('file:///z')];

  test.each([...tops, ...others].map((paths) => [paths]))('of %j', async (paths) => {
    await expectSame((memfs) => Object.entries(furnished(memfs).toJSON(paths)));
    await expectSame((memfs) => furnished(memfs).toJSON(paths, { before: 'kept' }, true));
    await expectSame((memfs) => furnished(memfs).toJSON(paths, undefined, false, true));
  });

  same('returns the object that it is given', (memfs) => {
    const json = {};
    return furnished(memfs).toJSON('/z', json) === json;
  });

  same('ignores permissions', (memfs) => {
    const vol = furnished(memfs);
    vol.chmodSync('/z/a', 0);
    return vol.toJSON();
  });
});

test.each([
  [undefined],
  [{ dir: '/z' }],
  [{ dir: '/z/' }],
  [{ dir: '/e' }],
  [{ dir: '/links/z' }],
  [{ depth: 0 }],
  [{ depth: 2, tab: '> ' }],
  [{ depth: 20 }],
  [{ depth: 1, sort: false }],
])('toTree(%j)', (options) => expectSame((memfs) => furnished(memfs).toTree(options)));

describe('defaults', () => {
  same('a new volume is empty', ({ Volume }) => [new Volume().toJSON(), new Volume().readdirSync('/')]);

  same('files belong to the user of the process, and no umask applies', (memfs) => {
    const vol = furnished(memfs);
    vol.writeFileSync('/written', '');
    vol.writeFileSync('/program', '', { mode: 0o777 });
    return ['/', '/z', '/z/a', '/links', '/written', '/program'].map((path) => {
      const { mode, uid, gid } = vol.statSync(path);
      return { mode, uid, gid };
    });
  });

  test.each(['000', '400', '200', '600'])('the mode %s binds, whoever runs the process', (mode) =>
    expectSame(({ memfs }) => {
      const { fs } = memfs({ a: '1' });
      fs.chmodSync('/a', mode);
      return [outcome(() => fs.readFileSync('/a', 'utf8')), outcome(() => fs.writeFileSync('/a', ''))];
    }),
  );
});

describe('relative paths', () => {
  same('start at process.cwd(), which is asked each time', ({ Volume }) => {
    const vol = Volume.fromJSON({ '/one/a': '1', '/two/a': '2' });
    return ['/one', '/two', '/three'].map((cwd) => {
      jest.spyOn(process, 'cwd').mockReturnValue(cwd);
      return [outcome(() => vol.readFileSync('a', 'utf8')), vol.existsSync('.'), vol.readFileSync('../one/a', 'utf8')];
    });
  });

  same('lead nowhere until the working directory is made', ({ Volume }) => {
    const vol = new Volume();
    const before = [outcome(() => vol.writeFileSync('a', '1')), vol.toJSON()];
    vol.mkdirSync('out/deep', { recursive: true });
    vol.writeFileSync('a', '1');
    return [before, vol.toJSON()];
  });

  same('work in every kind of call', async ({ memfs }) => {
    const { fs, vol } = memfs({ a: '1', old: { b: '2' } }, '/app');
    fs.copyFileSync('a', './copy');
    fs.renameSync('old', 'new');
    fs.linkSync('a', 'hard');
    fs.symlinkSync('new/b', 'soft');
    fs.chmodSync('a', 0o640);
    await fs.promises.appendFile('soft', '3');
    await new Promise((resolve) => fs.createReadStream('a').pipe(fs.createWriteStream('piped')).on('close', resolve));
    fs.cpSync('/app/new', '/app/newer', { recursive: true });
    fs.rmSync('new', { recursive: true });
    return [
      vol.toJSON(),
      fs.readdirSync('.'),
      fs.readlinkSync('soft'),
      fs.realpathSync('newer/b'),
      fs.statSync('a').mode,
    ];
  });

  test.each([
    [undefined],
    ['/app'],
    [{ cwd: '/app' }],
    [{ process: { ...process, cwd: () => '/own' } }],
    [{ cwd: '/app', process: { ...process, cwd: () => '/own' } }],
  ])('of memfs() with option %#', (options) =>
    expectSame(({ memfs }) => {
      const { fs, vol } = memfs({ a: '1' }, options);
      vol.fromJSON({ b: '2' });
      return [vol.toJSON(), fs.existsSync('a'), fs.existsSync('b')];
    }),
  );
});

describe('the objects', () => {
  same('fs, vol and the module share files, also after a reset', async ({ fs, vol, writeFileSync, promises }) => {
    vol.fromJSON({ '/old': '' });
    vol.reset();
    writeFileSync('/a', '1');
    fs.appendFileSync('/a', '2');
    await promises.appendFile('/a', '3');
    await vol.promises.appendFile('/a', '4');
    return [vol.toJSON(), fs.__vol === vol, fs.promises === promises];
  });

  same('a spy on one leaves the others alone', ({ Volume, createFsFromVolume }) => {
    const vol = Volume.fromJSON({ '/a': 'real' });
    const [spied, other] = [createFsFromVolume(vol), createFsFromVolume(vol)];
    jest.spyOn(spied, 'readFileSync').mockImplementation((path) => `spied ${vol.readFileSync(path)}`);
    return [spied, other, vol].map((each) => each.readFileSync('/a', 'utf8'));
  });

  test('the module has all that memfs exports, but for these', () => {
    const lacking = Object.keys(theirs).filter((name) => !(name in ours));
    expect(lacking.sort()).toEqual(['FSWatcher', 'StatWatcher', 'semantic']);
  });
});
