import { once } from 'node:events';
import { createRequire } from 'node:module';
import { pipeline } from 'node:stream/promises';
import { Configuration, newFileSystem } from '../../src';
import { onMemoryAndDisk, sameAsDisk } from '../support/on-memory-and-disk';

const NAMES = ['chokidar', 'fast-glob', 'fs-extra', 'glob', 'graceful-fs', 'isomorphic-git', 'rimraf', 'tar'];

/** The disk side loads them while it may still read them. */
const onRealDisk = globalThis.diskSideBodies && new Map(NAMES.map((name) => [name, createRequire(__filename)(name)]));

/** A library as it is published, for which `node:fs` is the given module. */
function load(name, fs) {
  if (onRealDisk) return onRealDisk.get(name);
  jest.resetModules();
  jest.doMock('node:fs', () => fs);
  jest.doMock('node:fs/promises', () => fs.promises);
  return jest.requireActual(name);
}

function makeProject(fs, top) {
  fs.mkdirSync(`${top}/src/deep`, { recursive: true });
  fs.mkdirSync(`${top}/empty`);
  fs.writeFileSync(`${top}/.hidden.ts`, 'hidden');
  fs.writeFileSync(`${top}/run.sh`, 'echo', { mode: 0o755 });
  fs.writeFileSync(`${top}/src/a.ts`, 'export {}');
  fs.writeFileSync(`${top}/src/deep/b.ts`, 'é'.repeat(50_000));
  fs.symlinkSync('src/a.ts', `${top}/link.ts`);
}

function pictureOf(fs, top) {
  const describeEntry = (name) => {
    const path = `${top}/${name}`;
    const stats = fs.lstatSync(path);
    const content = stats.isSymbolicLink() ? fs.readlinkSync(path) : stats.isFile() && fs.readFileSync(path, 'utf8');
    return [name, stats.mode, content];
  };
  return fs.readdirSync(top, { recursive: true }).sort().map(describeEntry);
}

onMemoryAndDisk('fs-extra copies, moves, writes JSON and empties', async (fs, dir) => {
  const extra = load('fs-extra', fs);
  makeProject(fs, 'project');
  await extra.copy(`${dir}/project`, `${dir}/copy`, { preserveTimestamps: true });
  extra.copySync(`${dir}/copy`, `${dir}/again`);
  await extra.move(`${dir}/again`, `${dir}/deep/moved`);
  expect(pictureOf(fs, 'deep/moved')).toEqual(pictureOf(fs, 'project'));

  await extra.outputJson(`${dir}/new/config.json`, { port: 80 });
  expect(extra.readJsonSync(`${dir}/new/config.json`)).toEqual({ port: 80 });
  await extra.emptyDir(`${dir}/copy`);
  await extra.remove(`${dir}/deep`);
  expect([fs.readdirSync('copy'), await extra.pathExists(`${dir}/deep`)]).toEqual([[], false]);
});

onMemoryAndDisk('graceful-fs reads, writes and pipes', async (fs) => {
  const graceful = load('graceful-fs', fs);
  await new Promise((resolve) => graceful.writeFile('one', 'text', resolve));
  await pipeline(graceful.createReadStream('one'), graceful.createWriteStream('two'));
  expect([graceful.readFileSync('two', 'utf8'), fs.readdirSync('.')]).toEqual(['text', ['one', 'two']]);
});

test('graceful-fs waits for a free descriptor', async () => {
  const configuration = Configuration.unix().toBuilder().setMaxOpenFiles(1).build();
  using disk = newFileSystem(configuration, { files: { file: 'text' } });
  const graceful = load('graceful-fs', disk.fs);
  const fd = graceful.openSync('file', 'r');
  const reading = new Promise((resolve) => graceful.readFile('file', 'utf8', (...result) => resolve(result)));
  await expect(disk.fs.promises.readFile('file')).rejects.toMatchObject({ code: 'EMFILE' });
  graceful.closeSync(fd);
  expect(await reading).toEqual([null, 'text']);
});

onMemoryAndDisk('glob and fast-glob find files', async (fs, dir) => {
  makeProject(fs, 'project');
  const [{ glob, globSync }, fast] = [load('glob', fs), load('fast-glob', fs)];
  for (const find of [glob, globSync, fast, fast.sync]) {
    const found = await find('**/*.ts', { cwd: `${dir}/project` });
    expect(found.sort()).toEqual(['link.ts', 'src/a.ts', 'src/deep/b.ts']);
  }
});

onMemoryAndDisk('rimraf removes a tree in each of its ways', async (fs, dir) => {
  const { rimraf, rimrafSync, manual, manualSync, moveRemove } = load('rimraf', fs);
  for (const remove of [rimraf, rimrafSync, manual, manualSync, moveRemove]) {
    makeProject(fs, 'project');
    await remove(`${dir}/project`);
    expect(fs.readdirSync('.')).toEqual([]);
  }
});

onMemoryAndDisk('tar packs a tree and unpacks the same', async (fs, dir) => {
  const tar = load('tar', fs);
  makeProject(fs, 'project');
  fs.linkSync('project/run.sh', 'project/twin.sh');
  for (const sync of [false, true]) {
    const [file, out] = [`${dir}/${sync}.tgz`, `${dir}/out-${sync}`];
    fs.mkdirSync(out);
    await tar.create({ file, cwd: `${dir}/project`, gzip: true, sync, strict: true }, ['.']);
    await tar.extract({ file, cwd: out, sync, strict: true });
    expect(pictureOf(fs, out)).toEqual(pictureOf(fs, 'project'));
    expect(fs.statSync(`${out}/twin.sh`).nlink).toBe(2);
  }
});

sameAsDisk('isomorphic-git makes the same commits, and checks out the first again', async (fs, top) => {
  const git = load('isomorphic-git', fs);
  const repository = { fs, dir: `${top}/project` };
  const author = { name: 'Test', email: 'test@example.com', timestamp: 1, timezoneOffset: 0 };
  makeProject(fs, 'project');
  await git.init({ ...repository, defaultBranch: 'main' });
  await git.add({ ...repository, filepath: '.' });
  const first = await git.commit({ ...repository, author, message: 'First' });

  await git.branch({ ...repository, ref: 'change', checkout: true });
  fs.writeFileSync('project/src/a.ts', 'export const changed = true;');
  fs.writeFileSync('project/added', '');
  await git.add({ ...repository, filepath: '.' });
  const second = await git.commit({ ...repository, author, message: 'Second' });

  await git.checkout({ ...repository, ref: 'main' });
  expect([fs.readFileSync('project/src/a.ts', 'utf8'), fs.existsSync('project/added')]).toEqual(['export {}', false]);
  return [first, second, await git.statusMatrix(repository)];
});

onMemoryAndDisk('chokidar hears of a new file', async (fs, dir) => {
  makeProject(fs, 'project');
  const watcher = load('chokidar', fs).watch(`${dir}/project`, { ignoreInitial: true });
  await once(watcher, 'ready');
  fs.writeFileSync('project/src/deep/new.ts', '');
  expect((await once(watcher, 'add'))[0]).toBe(`${dir}/project/src/deep/new.ts`);
  await watcher.close();
});
