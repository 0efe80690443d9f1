import { Configuration, newFileSystem } from '../../../src';

const turn = () => new Promise((resolve) => setImmediate(resolve));

/** The events of each step, on a file system that holds `top/file` and `top/sub`. */
async function eventsOn(configuration, path, options, steps) {
  using disk = newFileSystem(configuration, { files: { top: { file: 'text', sub: {} }, spare: '' } });
  const results = [];
  disk.fs.watch(path, options, (type, name) => results.at(-1).push(`${type} ${name}`));
  for (const step of steps) {
    results.push([]);
    step(disk.fs);
    await turn();
    await turn();
  }
  return results;
}

const createDeep = (fs) => fs.mkdirSync('top/sub/deep');
const create = (fs) => fs.writeFileSync('top/a', 'text');
const move = (fs) => fs.renameSync('top/a', 'top/b');
const append = (fs) => fs.appendFileSync('top/file', 'x');
const overwrite = (fs) => fs.writeFileSync('top/file', 'x', { flag: 'r+' });
const protect = (fs) => fs.chmodSync('top/sub', 0o500);
const replace = (fs) => fs.renameSync('spare', 'top/file');
const removeSub = (fs) => fs.rmdirSync('top/sub');

describe('on Windows', () => {
  const events = (...args) => eventsOn(Configuration.windows(), ...args);

  test('a tree is watched natively, and names have backslashes', async () => {
    expect(await events('top', { recursive: true }, [createDeep])).toEqual([['rename sub\\deep']]);
  });

  test('a directory reports each change, and that of a subdirectory’s attributes as a change', async () => {
    expect(await events('top', {}, [create, create, move, protect, createDeep])).toEqual([
      ['rename a', 'change a'],
      ['change a', 'change a'],
      ['rename a', 'rename b'],
      ['change sub'],
      [],
    ]);
  });

  test('a file is watched by name, in any case, and outlasts its replacement', async () => {
    expect(await events('top/FILE', {}, [create, replace, append])).toEqual([[], ['rename FILE'], ['change FILE']]);
  });

  test('a deleted directory is reported by its whole path', async () => {
    expect(await events('top/sub', {}, [removeSub])).toEqual([['rename \\\\?\\C:\\work\\top\\sub']]);
  });
});

describe('on macOS', () => {
  const events = (...args) => eventsOn(Configuration.osX(), ...args);

  test('a tree is watched natively', async () => {
    expect(await events('top', { recursive: true }, [createDeep])).toEqual([['rename sub/deep']]);
  });

  test('events for one name merge, and rename wins', async () => {
    expect(await events('top', {}, [create, move, append, protect])).toEqual([
      ['rename a'],
      ['rename a', 'rename b'],
      ['change file'],
      ['change sub'],
    ]);
  });

  test('a file reports growth as a change and all else as a rename, until it is replaced', async () => {
    expect(await events('top/file', {}, [append, overwrite, replace, append])).toEqual([
      ['change file'],
      ['rename file'],
      ['rename file'],
      [],
    ]);
  });

  test('a deleted directory is reported once', async () => {
    expect(await events('top/sub', {}, [removeSub])).toEqual([['rename sub']]);
  });
});

test.each(['unix', 'osX', 'windows'])('a missing path cannot be watched on %s', (preset) => {
  using disk = newFileSystem(Configuration[preset]());
  expect(() => disk.fs.watch('missing')).toThrow("ENOENT: no such file or directory, watch 'missing'");
});
