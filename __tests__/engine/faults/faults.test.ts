import { once } from 'node:events';
import { Configuration, newFileSystem } from '../../../src';
import { codeOf, errorOf, pause } from '../../support/outcome';

const fresh = (files = {}, configuration = Configuration.unix()) => newFileSystem(configuration, { files });

describe('choosing operations', () => {
  test('after and times count only those that match', () => {
    const { fs, faults } = fresh();
    const fault = faults.inject({ op: 'write', path: '**/*.log', code: 'ENOSPC', after: 2, times: 1 });
    const codes = ['a.log', 'a.txt', 'b.log', 'c.log', 'd.log'].map((name) =>
      codeOf(() => fs.writeFileSync(name, 'x')),
    );
    expect([codes, fault.hits]).toEqual([['ok', 'ok', 'ok', 'ENOSPC', 'ok'], 1]);
    expect(fs.readFileSync('c.log', 'utf8')).toBe('');
  });

  test.each([
    ['a relative glob', 'src/*.ts'],
    ['an absolute glob', '/work/**/a.{js,ts}'],
    ['a glob with dots', './src/../src/a.ts'],
    ['a global pattern', /a\.ts$/g],
    ['a test', (path, { op }) => op === 'open' && path.endsWith('a.ts')],
  ])('by %s, on every preset', (_title, path) => {
    for (const configuration of [Configuration.unix(), Configuration.osX(), Configuration.windows()]) {
      const { fs, faults } = fresh({ src: { 'a.ts': '', 'b.md': '' } }, configuration);
      faults.inject({ path, code: 'EACCES' });
      const names = ['src/a.ts', 'src/b.md', '/work/src/a.ts', '/work/src/a.ts'];
      expect(names.map((name) => codeOf(() => fs.readFileSync(name)))).toEqual(['EACCES', 'ok', 'EACCES', 'EACCES']);
    }
  });

  test('a Windows path with backslashes and another case is the same path', () => {
    const { fs, faults } = fresh({ 'a.txt': '' }, Configuration.windows());
    faults.inject({ path: 'c:\\WORK\\*.TXT', code: 'EBUSY' });
    expect(codeOf(() => fs.statSync('a.txt'))).toBe('EBUSY');
  });

  test('brackets in a name or in the working directory stand for themselves', () => {
    const disk = fresh({ '[app]': { '[id].ts': '', 'x.md': '' } });
    disk.chdir('[app]');
    disk.faults.inject({ path: '[id].ts', code: 'EIO' });
    disk.faults.inject({ path: '*.md', code: 'EPERM' });
    expect(['[id].ts', 'x.md'].map((name) => codeOf(() => disk.fs.statSync(name)))).toEqual(['EIO', 'EPERM']);
  });

  test('a path is matched also where links lead it, and a rename by either name', () => {
    const { fs, faults } = fresh({ 'data/a': '', b: '' });
    fs.symlinkSync('data', 'link');
    faults.inject({ op: ['open', 'rename'], path: '/work/data/*', code: 'EROFS' });
    const calls = [
      () => fs.writeFileSync('link/new', ''),
      () => fs.renameSync('b', 'data/b'),
      () => fs.renameSync('data/a', 'a'),
    ];
    expect(calls.map(codeOf)).toEqual(['EROFS', 'EROFS', 'EROFS']);
  });

  test('a rule reaches a file that was opened before it, in another working directory', () => {
    const disk = fresh({ sub: {} });
    const fd = disk.fs.openSync('a.log', 'w');
    disk.chdir('sub');
    disk.faults.inject({ op: 'write', path: '/work/a.log', code: 'EIO' });
    expect(codeOf(() => disk.fs.writeSync(fd, 'x'))).toBe('EIO');
  });

  test('chance follows the seed', () => {
    const outcomes = (seed) => {
      const { fs, faults } = fresh();
      faults.inject({ op: 'stat', code: 'EIO', probability: 0.25, seed });
      return Array.from({ length: 400 }, () => codeOf(() => fs.statSync('.')));
    };
    expect(outcomes(1)).toEqual(outcomes(1));
    expect(outcomes(1)).not.toEqual(outcomes(2));
    expect(Math.abs(outcomes(1).filter((code) => code === 'EIO').length - 100)).toBeLessThan(30);
  });

  test('a removed rule, a fork and load() meet no fault', () => {
    const disk = fresh();
    const fault = disk.faults.inject({ code: 'EIO' });
    disk.load({ a: 'x' });
    expect([disk.toJSON(), codeOf(() => disk.fork().fs.statSync('a'))]).toEqual([{ '/work/a': 'x' }, 'ok']);
    fault[Symbol.dispose]();
    expect([codeOf(() => disk.fs.statSync('a')), fault.hits]).toEqual(['ok', 0]);
  });

  test.each([
    [{ op: 'writeFile', code: 'EIO' }, /op must be one of 'open', 'read', 'write'.* but is 'writeFile'/],
    [{ code: 'ENOSPACE' }, /code must be one of .*'ENOSPC'.* but is 'ENOSPACE'/],
    [{ op: 'write' }, /needs an effect/],
    [{ op: [], code: 'EIO' }, /at least one operation/],
    [{ op: 'mkdir', short: 1 }, /short works only where op is 'read' or 'write'/],
    [{ code: 'EIO', times: 0 }, /times must be/],
    [{ code: 'EIO', probability: 0 }, /probability must be above 0/],
    [{ code: 'EIO', path: '' }, /path must be a glob/],
    [{ code: 'EIO', path: '{a' }, /Missing '}'/],
    [{ error: 'EIO' }, /unknown option 'error'/],
  ])('%j is refused', (rule, message) => {
    expect(() => fresh().faults.inject(rule)).toThrow(message);
  });
});

describe('effects', () => {
  test.each([
    ['unix', -28, 'a'],
    ['osX', -28, 'a'],
    ['windows', -4055, 'C:\\work\\a'],
  ])('an error has the shape of %s', async (preset, errno, path) => {
    const { fs, faults } = fresh({}, Configuration[preset]());
    faults.inject({ op: 'mkdir', code: 'ENOSPC' });
    const error = await errorOf(() => fs.promises.mkdir('a'));
    expect({ ...error }).toEqual({ code: 'ENOSPC', errno, syscall: 'mkdir', path });
    expect(error.message).toBe(`ENOSPC: no space left on device, mkdir '${path}'`);
  });

  test('short reads and writes show in read and write, and whole-file calls go on after them', () => {
    const { fs, faults } = fresh();
    faults.inject({ short: 3 });
    fs.writeFileSync('a', '0123456789');
    const fd = fs.openSync('a', 'r+');
    expect([fs.readSync(fd, Buffer.alloc(10)), fs.writeSync(fd, 'abcdef')]).toEqual([3, 3]);
    expect(fs.readFileSync('a', 'utf8')).toBe('012abc6789');
  });

  test('a short write and then a full disk leave half a file', () => {
    const { fs, faults } = fresh();
    faults.inject({ op: 'write', short: 4 });
    faults.inject({ op: 'write', after: 1, code: 'ENOSPC' });
    expect([codeOf(() => fs.writeFileSync('a', 'abcdefgh')), fs.readFileSync('a', 'utf8')]).toEqual(['ENOSPC', 'abcd']);
  });

  test('a close that fails has closed', () => {
    const { fs, faults } = fresh();
    faults.setMaxOpenFiles(1);
    faults.inject({ op: 'close', code: 'EIO', times: 1 });
    const fd = fs.openSync('a', 'w');
    const calls = [() => fs.closeSync(fd), () => fs.closeSync(fd), () => fs.readFileSync('a')];
    expect(calls.map(codeOf)).toEqual(['EIO', 'EBADF', 'ok']);
  });

  test('a stream fails with the injected error', async () => {
    const { fs, faults } = fresh();
    faults.inject({ op: 'write', code: 'EPIPE' });
    const [error] = await once(fs.createWriteStream('a').end('x'), 'error');
    expect(error).toMatchObject({ code: 'EPIPE', syscall: 'write' });
  });

  test('a gate holds a call halfway, while others go on', async () => {
    const { fs, faults } = fresh({ a: 'old' });
    const gate = faults.inject({ op: 'write', path: 'a', gate: true });
    const writing = fs.promises.writeFile('a', 'new');
    await gate.reached();
    await fs.promises.writeFile('b', 'other');
    expect(await fs.promises.readFile('a', 'utf8')).toBe('');
    gate.open();
    await writing;
    expect([fs.readFileSync('a', 'utf8'), gate.hits]).toEqual(['new', 1]);
  });

  test('a call that is aborted at a gate closes its file', async () => {
    const { fs, faults } = fresh();
    const gate = faults.inject({ op: 'write', gate: true });
    const controller = new AbortController();
    const writing = errorOf(() => fs.promises.writeFile('a', 'x', { signal: controller.signal }));
    await gate.reached();
    controller.abort();
    gate.open();
    expect((await writing).name).toBe('AbortError');
    faults.setMaxOpenFiles(1);
    expect(fs.readFileSync('a', 'utf8')).toBe('');
  });

  test('a delay lets a later call finish first, may end in an error, and leaves sync calls alone', async () => {
    const { fs, faults } = fresh({ slow: '1', quick: '2' });
    const fault = faults.inject({ op: 'open', path: 'slow', delay: 5, code: 'ETIMEDOUT' });
    const order = [];
    const read = (name) => fs.promises.readFile(name, 'utf8').catch((error) => error.code);
    await Promise.all(['slow', 'quick'].map(async (name) => order.push(await read(name))));
    expect([order, fs.readFileSync('slow', 'utf8'), fault.hits]).toEqual([['2', 'ETIMEDOUT'], '1', 1]);
  });

  test('closing the file system ends a wait', async () => {
    const disk = fresh();
    disk.faults.inject({ op: 'stat', gate: true });
    const waiting = errorOf(() => disk.fs.promises.stat('.'));
    await pause(0);
    disk.close();
    expect((await waiting).name).toBe('ClosedFileSystemException');
  });

  test('every primitive of a call may wait, and the result is the same', async () => {
    async function work({ promises }) {
      const made = await promises.mkdtemp('t-');
      await promises.mkdir(`${made}/a/b`, { recursive: true });
      await promises.writeFile(`${made}/a/b/c`, 'x'.repeat(100_000));
      await promises.appendFile(`${made}/a/b/c`, 'y');
      await promises.copyFile(`${made}/a/b/c`, 'copy');
      const handle = await promises.open('copy');
      await handle.read(Buffer.alloc(99_998));
      const results = [made, await handle.readFile('utf8'), await handle.close()];
      for await (const entry of await promises.opendir(made, { recursive: true })) results.push(entry.name);
      results.push(await promises.readdir('.', { recursive: true }), await promises.realpath(made));
      await promises.rm(made, { recursive: true });
      return results;
    }
    const [plain, slowed] = [fresh(), fresh()];
    const traces = [plain.trace(), slowed.trace()];
    const fault = slowed.faults.inject({ delay: 0 });
    expect(await work(slowed.fs)).toEqual(await work(plain.fs));
    expect(traces[1].operations).toEqual(traces[0].operations);
    expect(fault.hits).toBe(traces[0].operations.length);
    expect(slowed.toJSON()).toEqual(plain.toJSON());
  });
});

describe('limits', () => {
  test('the capacity can fall below what is in use, and rise again', () => {
    const { fs, faults } = fresh({ a: 'kept' });
    faults.setMaxSize(0);
    expect([codeOf(() => fs.writeFileSync('b', 'x')), fs.statfsSync('.').bfree]).toEqual(['ENOSPC', 0]);
    expect(fs.readFileSync('a', 'utf8')).toBe('kept');
    faults.setMaxSize(2 * 8192);
    expect(['b', 'c'].map((name) => codeOf(() => fs.writeFileSync(name, 'x')))).toEqual(['ok', 'ENOSPC']);
  });

  test('the limit on open files counts those that are open', () => {
    const { fs, faults } = fresh({ a: '' });
    const fd = fs.openSync('a');
    faults.setMaxOpenFiles(1);
    expect(codeOf(() => fs.readFileSync('a'))).toBe('EMFILE');
    fs.closeSync(fd);
    expect(codeOf(() => fs.readFileSync('a'))).toBe('ok');
  });
});
