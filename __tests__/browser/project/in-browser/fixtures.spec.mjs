import fs from 'node:fs';
import path from 'node:path';
import { Configuration, Files, symlink } from 'heapfs';
import { describeEachPlatform, fileSystemFixture, useFileSystem, withFileSystem } from 'heapfs/vitest';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';

const disk = useFileSystem({ files: { 'outer.json': '{"a":1}', link: symlink('outer.json') } });
const kept = disk.getPath('kept.txt');

test.each([1, 2])('test %i has its own files behind fs, disk and a kept path', () => {
  expect(disk).not.toHaveFile('kept.txt');
  Files.writeString(kept, 'text');
  expect(fs.readFileSync('kept.txt', 'utf8')).toBe('text');
});

test('the matchers pass and fail', () => {
  expect(disk).toHaveJsonFile('link', { a: 1 });
  expect(disk).toMatchTree({ 'outer.json': /"a"/, link: symlink('outer.json') });
  expect(() => expect(disk).toHaveFile('outer.jsn')).toThrow(/nearest names are: 'outer\.json'/);
});

test('faults reach node:fs', () => {
  disk.faults.inject({ op: 'write', code: 'ENOSPC' });
  expect(() => fs.writeFileSync('f', 'text')).toThrow(/ENOSPC/);
});

describe('a block', () => {
  useFileSystem({ home: '/users/me', cwd: '~/project', files: { '~/.rc': 'rc', 'inner.txt': '' } });
  beforeAll(() => fs.writeFileSync('shared.txt', ''));
  afterEach(() => expect(disk).toHaveFile('own.txt'));

  test.each([1, 2])('gives test %i its options and what beforeAll wrote', () => {
    expect(Object.keys(disk.toJSON()).sort()).toEqual([
      '/users/me/.rc',
      '/users/me/project/inner.txt',
      '/users/me/project/shared.txt',
      '/work/outer.json',
    ]);
    fs.writeFileSync('own.txt', '');
  });
});

describe('a block with no options', () => {
  beforeAll(() => fs.writeFileSync('shared.txt', ''));
  test('has what its beforeAll wrote', () => expect(disk).toHaveFile('shared.txt'));
});

test('what a block’s beforeAll wrote ends with the block', () => expect(disk).not.toHaveFile('shared.txt'));

describeEachPlatform('each platform', { files: { 'Name.txt': '' } }, (each) => {
  const { platform } = each.configuration;
  test('has its names and paths', () => {
    expect([fs.existsSync('name.TXT'), fs.existsSync('outer.json')]).toEqual([platform !== 'linux', true]);
    expect(path.resolve('a')).toBe(platform === 'win32' ? 'C:\\work\\a' : '/work/a');
    expect(fs.constants.O_CREAT).toBe({ linux: 64, darwin: 512, win32: 256 }[platform]);
  });
});

describe('watchers', () => {
  let isClosed = false;
  test('may be left open', () => void fs.watch('.').on('close', () => (isClosed = true)));
  test('and are then closed', () => expect(isClosed).toBe(true));
});

test('withFileSystem lasts as long as its action', async () => {
  const running = withFileSystem({ configuration: Configuration.windows() }, async (inner) => {
    await fs.promises.writeFile('a', 'b');
    return inner.toJSON();
  });
  expect(() => withFileSystem({}, () => {})).toThrow(/cannot run at once/);
  expect(await running).toEqual({ 'C:\\work\\a': 'b' });
  expect(fs.existsSync('outer.json')).toBe(true);
});

test.extend({ own: fileSystemFixture({ files: { 'fixture.txt': '' } }) })('a fixture adds its files', ({ own }) => {
  expect(own.fs.readdirSync('.').sort()).toEqual(['fixture.txt', 'link', 'outer.json']);
});

test.each([
  { mount: '/a' },
  { overlay: true },
  { passThrough: 'a' },
  { follow: true },
  { env: {} },
  { intercept: false },
])('%o is refused by name', (options) => {
  const [name] = Object.keys(options);
  expect(() => withFileSystem(options, () => {})).toThrow(new RegExp(`${name}.* does not work in a browser`));
});

test('useFileSystem is refused in a test', () => expect(() => useFileSystem()).toThrow(/while tests were running/));
