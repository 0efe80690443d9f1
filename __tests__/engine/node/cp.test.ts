import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { Configuration, newFileSystem } from '../../../src';
import { onMemoryAndDisk, sameAsDisk } from '../../support/on-memory-and-disk';
import { outcomeOf } from '../../support/outcome';
import { allCases, allRoutes, play, playRoute, treeAt } from './cp-cases';

/** A prime, so that the sample meets every value of every dimension. `CP_STRIDE=1` plays all the cases. */
const STRIDE = Number(process.env.CP_STRIDE ?? 23);

const formsOf = (fs) => [fs.cpSync, promisify(fs.cp), fs.promises.cp];

sameAsDisk('each kind of thing is copied onto each other kind', async (fs, dir, host) => {
  const results = [];
  for (const [index, each] of allCases().entries()) {
    if (index % STRIDE === 0) results.push([each, await play(fs, host, `${dir}/${index}`, each)]);
  }
  return results;
});

sameAsDisk('each way to a source is copied to each way to a destination', async (fs, dir, host) => {
  const results = [];
  for (const [index, each] of allRoutes().entries()) {
    if (index % STRIDE === 0) results.push([each, await playRoute(fs, host, `${dir}/${index}`, each)]);
  }
  return results;
});

sameAsDisk('a copy into its source through a link is refused', async (fs, dir) => {
  fs.mkdirSync('top');
  fs.symlinkSync('top', 'alias');
  const results = [];
  for (const copy of formsOf(fs)) {
    for (const recursive of [false, true]) {
      results.push(await outcomeOf(() => copy(`${dir}/top`, `${dir}/alias/in`, { recursive })));
    }
  }
  expect(results.map(({ thrown, rejected }) => (thrown ?? rejected).code)).toEqual(Array(6).fill('ERR_FS_CP_EINVAL'));
  return results;
});

sameAsDisk('a set-id file in a tree keeps or loses its bits', async (fs) => {
  fs.mkdirSync('top');
  fs.writeFileSync('top/file', 'text');
  fs.chmodSync('top/file', 0o6777);
  const modes = [];
  for (const [index, copy] of formsOf(fs).entries()) {
    await copy('top', `${index}`, { recursive: true });
    modes.push(fs.statSync(`${index}/file`).mode);
  }
  return modes;
});

sameAsDisk('the copy of a link in a tree has its target spelt anew', async (fs, dir) => {
  const relative = ['b', 'b/', 'b/.', 'b/..', 'f/', 'none/', 'none/x/..', 'l', 'l/', 'l/..', 'l/../f', 'l/none/', '.'];
  const targets = [...relative, `${dir}/top/./l/`, `${dir}/top//none/../b`];
  fs.mkdirSync('top/b/c', { recursive: true });
  fs.writeFileSync('top/f', '');
  fs.symlinkSync('b/c', 'top/l');
  for (const [index, target] of targets.entries()) fs.symlinkSync(target, `top/${index}`);
  const results = [];
  for (const [form, copy] of formsOf(fs).entries()) {
    await copy('top', `${form}`, { recursive: true });
    results.push(targets.map((target, index) => [target, fs.readlinkSync(`${form}/${index}`)]));
  }
  return results;
});

test('a copy into its source that Node would never finish is refused', async () => {
  using disk = newFileSystem(Configuration.unix(), { files: { 'top/file': '' } });
  disk.fs.symlinkSync('top', 'alias');
  for (const [index, copy] of formsOf(disk.fs).entries()) {
    const copying = (async () => copy('top', `alias/${index}/in`, { recursive: true }))();
    await expect(copying).rejects.toMatchObject({ code: 'ERR_FS_CP_EINVAL' });
  }
});

onMemoryAndDisk('a tree is merged into another, as far as the filter allows', async (fs, dir) => {
  for (const path of ['from/a/b', 'from/skipped/c', 'to/a']) fs.mkdirSync(path, { recursive: true });
  for (const path of ['from/a/b/new', 'from/a/both', 'to/a/both', 'to/old']) fs.writeFileSync(path, path);
  const asked = [];
  const filter = async (from, to) => asked.push(`${from} ${to}`) && !from.endsWith('skipped');
  await fs.promises.cp('from', 'to', { recursive: true, filter });
  expect(asked.sort()).toEqual(
    ['', '/a', '/a/b', '/a/b/new', '/a/both', '/skipped'].map((each) => `from${each} to${each}`),
  );
  expect(treeAt(fs, 'to').filter((line) => line.includes(' 100644 '))).toEqual([
    'to/a/b/new 100644 now from/a/b/new',
    'to/a/both 100644 now from/a/both',
    'to/old 100644 now to/old',
  ]);
  fs.cpSync(pathToFileURL(`${dir}/to/old`), 'parents/are/made');
  expect(fs.readFileSync('parents/are/made', 'utf8')).toBe('to/old');
});

sameAsDisk('a copy onto or into its source, and wrong arguments, are refused', async (fs) => {
  fs.mkdirSync('top/below', { recursive: true });
  fs.writeFileSync('file', '');
  fs.linkSync('file', 'twin');
  const wrong = [null, { force: undefined }, { mode: 8 }, { mode: '1' }, { mode: 1.5 }, { filter: 1 }];
  const cases = [
    ['top', 'top/below/in', { recursive: true }],
    ['top/', 'top', { recursive: true }],
    ['file', 'twin'],
    ['file', 'file/below'],
    [1, 'copy'],
    ['file', null],
    [Buffer.from('file'), 'bytes'],
    ['file', 'copy', { dereference: true, verbatimSymlinks: true }],
    ['file', 'copy', { filter: async () => false }],
    ...wrong.map((options) => ['file', 'copy', options]),
  ];
  const results = [];
  for (const copy of formsOf(fs)) for (const args of cases) results.push(await outcomeOf(() => copy(...args)));
  return results;
});

sameAsDisk('the callback gets as many arguments', async (fs) => {
  fs.writeFileSync('file', '');
  const count = (from) => new Promise((resolve) => fs.cp(from, 'copy', (...args) => resolve(args.length)));
  return [await count('file'), await count('missing')];
});

test.each(['osX', 'windows'])('a tree with links is copied on %s', async (preset) => {
  using disk = newFileSystem(Configuration[preset](), { files: { 'from/a/file': 'text' } });
  disk.fs.symlinkSync('a', 'from/link');
  for (const [index, copy] of formsOf(disk.fs).entries()) {
    await copy('from', `to/${index}`, { recursive: true });
    expect(disk.fs.readFileSync(`to/${index}/a/file`, 'utf8')).toBe('text');
    expect(disk.fs.readlinkSync(`to/${index}/link`)).toBe(disk.path.resolve('from/a'));
  }
});
