/* global Bun */
import { Database } from 'bun:sqlite';
import { dlopen } from 'bun:ffi';
import { afterAll, afterEach, beforeEach, describe, expect, jest, spyOn, test } from 'bun:test';
import assert from 'node:assert';
import fs from 'node:fs';
import { $ } from 'bun';
import { useFileSystem } from 'heapfs/bun';
import { isEscape } from '../shared/options.mjs';

const canary = process.env.HEAPFS_CANARY;
const madeAtLoad = Bun.file('assets/greeting.txt');

describe('in memory', () => {
  const disk = useFileSystem({ files: { [canary]: {}, 'assets/greeting.txt': 'from memory' } });

  test('a file that was made at load is the test’s', async () => {
    expect([await madeAtLoad.text(), await new Response(madeAtLoad).text()]).toEqual(['from memory', 'from memory']);
    expect(madeAtLoad.size).toBe(11);
  });

  test('the matchers pass and fail', async () => {
    const trace = disk.trace();
    Bun.file('assets/greeting.txt');
    expect(trace).not.toHaveRead('assets/greeting.txt');
    await Bun.write('a.json', '{"a":1}');
    expect(disk).toHaveJsonFile('a.json', { a: expect.any(Number) });
    expect(disk).not.toHaveFile('b');
    expect(() => expect(disk).toHaveFile('a.json', 'other')).toThrow(/other/);
    expect(() => expect(disk).toHaveJsonFile('a.json', { a: 2 })).toThrow(/"?a"?: 2/);
    expect(() => expect(disk).toMatchTree({ 'a.json': 'other' })).toThrow(/a\.json/);
  });

  test('of Bun’s own functions in fs.promises, exists works and the others are refused', async () => {
    expect([await fs.promises.exists('assets'), await fs.promises.exists('package.json')]).toEqual([true, false]);
    await assert.rejects(async () => fs.promises.fstat(fs.openSync('a', 'w')), /heapfs has no fs\.fstat/);
  });

  test('a callback ends the test', (done) => fs.writeFile(`${canary}/a`, '', done));

  test('a spy on fs is called', () => {
    const spy = spyOn(fs, 'existsSync');
    expect(fs.existsSync('assets')).toBe(true);
    expect(spy).toHaveBeenCalledTimes(1);
    spy.mockRestore();
  });

  test('fake timers hold nothing up', async () => {
    jest.useFakeTimers();
    await Bun.write('a', 'a');
    expect(await fs.promises.readFile('a', 'utf8')).toBe(await Bun.file('a').text());
    jest.useRealTimers();
  });

  test('Bun.serve serves a file', async () => {
    const fetchFile = () => new Response(Bun.file('assets/greeting.txt'));
    const server = Bun.serve({ hostname: '127.0.0.1', port: 0, fetch: fetchFile });
    expect(await (await fetch(server.url)).text()).toBe('from memory');
    await server.stop(true);
  });

  let tries = 0;
  test('each try starts afresh', { retry: 2 }, () => {
    fs.writeFileSync('once', '', { flag: 'wx' });
    expect(++tries).toBe(3);
  });

  describe.concurrent.each([1, 2])('concurrent block %d', (number) => {
    useFileSystem({ files: { number: String(number) } });
    beforeEach(() => fs.promises.writeFile('hook', '', { flag: 'wx' }));
    afterEach(() => fs.promises.unlink('hook'));
    test.each([3, 1, 2])('test %d has its own hooks', async (wait) => {
      await Bun.write('own', String(wait));
      await Bun.sleep(wait);
      expect([await Bun.file('own').json(), await Bun.file('number').json()]).toEqual([wait, number]);
    });
  });

  describe('an async block', async () => {
    await Bun.sleep(1);
    useFileSystem({ files: { late: '' }, env: { ONLY_HERE: 'yes' } });
    test('has its files', () => expect(disk).toHaveFile('late'));
    afterAll(() => expect(process.env.ONLY_HERE).toBe('yes'));
  });

  describe('the block after it', () => {
    test('does not', () => expect([fs.existsSync('late'), process.env.ONLY_HERE]).toEqual([false, undefined]));
  });
});

describe.concurrent('side by side', () => {
  describe('in memory', () => {
    useFileSystem();
    test('a test waits', () => Bun.sleep(20));
  });
  test('a test keeps the real disk', async () => {
    await Bun.sleep(5);
    expect(await madeAtLoad.text()).toBe('from the real disk\n');
  });
});

describe('escapes', () => {
  useFileSystem({ onEscape: 'throw' });
  const file = `${canary}/escaped`;
  const handlers = { socket: { data() {} } };
  const calls = {
    spawn: () => Bun.spawn(['touch', file]),
    spawnSync: () => Bun.spawnSync(['touch', file]),
    shell: () => $`touch ${file}`,
    'shell text': () => $`touch ${file}`.text(),
    'another shell': () => new $.Shell()`touch ${file}`.quiet(),
    which: () => Bun.which('sh'),
    scan: () => new Bun.Glob('*').scan(),
    scanSync: () => new Bun.Glob('*').scanSync({ cwd: canary }),
    mmap: () => Bun.mmap(file),
    build: () => Bun.build({ entrypoints: [import.meta.path], outdir: canary }),
    router: () => new Bun.FileSystemRouter({ style: 'nextjs', dir: canary }),
    'Archive.write': () => Bun.Archive.write(file, { a: 'a' }),
    extract: () => new Bun.Archive({ a: 'a' }).extract(canary),
    Image: () => new Bun.Image(file),
    Database: () => new Database(file),
    'Database.open': () => Database.open(file),
    SQL: () => new Bun.SQL(`sqlite://${file}`),
    'SQL with options': () => new Bun.SQL({ adapter: 'sqlite', filename: file }),
    dlopen: () => dlopen(file, {}),
    serve: () => Bun.serve({ unix: file, fetch: () => new Response() }),
    listen: () => Bun.listen({ unix: file, ...handlers }),
    connect: () => Bun.connect({ unix: file, ...handlers }),
  };
  for (const [name, call] of Object.entries(calls)) test(name, () => assert.rejects(async () => call(), isEscape));

  test('what needs no file is none', async () => {
    const database = new Database(':memory:');
    expect([database instanceof Database, database.query('select 1 as a').get()]).toEqual([true, { a: 1 }]);
    expect((await new Bun.SQL('sqlite://:memory:')`select 1 as a`)[0].a).toBe(1);
    expect(new Bun.Glob('*.js').match('a.js')).toBe(true);
    await Bun.write(Bun.stdout, '');
  });

  describe('that are allowed', () => {
    useFileSystem({ onEscape: 'allow' });
    test('have the real disk', async () => {
      expect(await $`cat assets/greeting.txt`.text()).toBe('from the real disk\n');
      expect([...new Bun.Glob('*').scanSync('assets')]).toEqual(['greeting.txt']);
    });
  });
});

describe('under an overlay', () => {
  useFileSystem({ overlay: true });

  test('a real file and a real link can be read', () => {
    expect(fs.readFileSync('bun/features.spec.mjs', 'utf8')).toContain('a real file and a real link');
    expect(fs.readlinkSync('/proc/self')).toBe(String(process.pid));
  });
});
