import { promisify } from 'node:util';
import { Configuration, newFileSystem } from '../../../src';

// With a delay on every operation, each step of an asynchronous call is unwound and replayed many times.

function slowDisk() {
  const disk = newFileSystem(Configuration.unix(), {
    files: { from: { a: 'one', deep: { b: 'two' } }, 'to/a': 'old' },
  });
  disk.fs.symlinkSync('a', 'from/link');
  disk.faults.inject({ delay: 1 });
  return disk;
}

/** Fails if the call blocks: then it has finished before the loop has turned twice. */
async function withoutBlocking(call) {
  let isDone = false;
  const result = call.finally(() => (isDone = true));
  await new Promise(setImmediate);
  await new Promise(setImmediate);
  expect(isDone).toBe(false);
  return result;
}

test.each(['to', 'new'])('cp waits for a slow store, and copies each entry to %s once', async (to) => {
  using disk = slowDisk();
  await withoutBlocking(disk.fs.promises.cp('from', to, { recursive: true, force: true }));
  expect(disk.toJSON()).toMatchObject({ [`/work/${to}/a`]: 'one', [`/work/${to}/deep/b`]: 'two' });
  expect(disk.fs.readlinkSync(`${to}/link`)).toBe('/work/from/a');
});

test('loops that wait at every turn give what they give at once', async () => {
  const play = async ({ fs, faults }, delay) => {
    fs.symlinkSync('from/deep/..', 'up');
    if (delay !== undefined) faults.inject({ delay });
    faults.inject({ op: ['read', 'write'], short: 3 });
    const { promises } = fs;
    const texts = ['a short text', 'another, read beside it'];
    await Promise.all(texts.map((text, index) => promises.writeFile(`text${index}`, text)));
    await promises.copyFile('text1', 'copy');
    return [
      await Promise.all(['text0', 'text1', 'copy'].map((path) => promises.readFile(path, 'utf8'))),
      await promises.mkdir('from/x/y/z', { recursive: true }),
      await promises.readdir('from', { recursive: true }),
      await promisify(fs.readdir)('from', { recursive: true }),
      await promises.realpath('up/deep/b'),
      await promisify(fs.realpath)('up/deep/b'),
      await promises.rm('from', { recursive: true }),
      fs.readdirSync('.'),
    ];
  };
  const fresh = () => newFileSystem(Configuration.unix(), { files: { from: { a: 'one', deep: { b: 'two' } } } });
  const expected = await play(fresh(), undefined);
  expect(expected[0]).toEqual(['a short text', 'another, read beside it', 'another, read beside it']);
  expect(await play(fresh(), 0)).toEqual(expected);
});

test('glob waits for a slow store', async () => {
  using disk = slowDisk();
  const found = new Promise((resolve) => disk.fs.glob('from/**/{a,b}', (_error, paths) => resolve(paths)));
  expect(await withoutBlocking(found)).toEqual(['from/a', 'from/deep/b']);
});

test('writeFile takes each chunk of an iterable once, and reports a failure to close', async () => {
  using disk = slowDisk();
  disk.faults.inject({ op: 'close', code: 'EIO', times: 1 });
  const writing = disk.fs.promises.writeFile('file', ['a', 'b'].values());
  await expect(withoutBlocking(writing)).rejects.toMatchObject({ code: 'EIO', syscall: 'close' });
  expect(disk.fs.readFileSync('file', 'utf8')).toBe('ab');
});
