import { Configuration, newFileSystem, symlink } from '../../src';
import { codeOf } from '../support/outcome';

test('a trace has paths, sizes and outcomes, until it is stopped', () => {
  const disk = newFileSystem();
  const trace = disk.trace();
  disk.fs.writeFileSync('a', 'hello');
  disk.fs.renameSync('a', 'b');
  disk.fs.existsSync('a');
  disk.faults.inject({ op: 'unlink', code: 'EBUSY' });
  codeOf(() => disk.fs.unlinkSync('b'));
  trace.stop();
  disk.fs.statSync('b');

  expect(String(trace).split('\n')).toEqual([
    'open /work/a (w)',
    'write /work/a 5 bytes',
    'close /work/a',
    'rename /work/a -> /work/b',
    'access /work/a: ENOENT',
    'unlink /work/b: EBUSY (injected)',
  ]);
  expect(trace.filter({ op: 'write' })).toEqual([
    { op: 'write', path: '/work/a', realPath: '/work/a', size: 5, bytes: 5 },
  ]);
  expect(trace.changes().map(({ op }) => op)).toEqual(['open', 'write', 'rename']);
});

test('reads are counted by file, however it was spelt', async () => {
  const disk = newFileSystem(Configuration.windows(), { files: { 'Config.json': '{}', other: '' } });
  const trace = disk.trace();
  disk.fs.readFileSync('config.JSON');
  await disk.fs.promises.readFile('C:/work/Config.json');
  disk.fs.readFileSync('other');
  disk.fs.writeFileSync('config.json', '[]');
  expect(trace.reads('Config.json')).toHaveLength(2);
});

test('a write that a link leads out of a folder is outside it', () => {
  const files = { out: { up: symlink('..'), dangling: symlink('../made') }, outer: {}, source: '' };
  const disk = newFileSystem(Configuration.unix(), { files });
  const trace = disk.trace();
  disk.fs.writeFileSync('out/fine', 'x');
  disk.fs.copyFileSync('source', 'out/copy');
  disk.fs.linkSync('source', 'out/link');
  expect(trace.changesOutside('out')).toEqual([]);

  disk.fs.mkdirSync('out/up/escaped');
  disk.fs.writeFileSync('out/dangling', '');
  disk.fs.mkdirSync('outer/a');
  disk.fs.renameSync('source', 'out/moved');
  expect(trace.changesOutside('out').map(({ realPath }) => realPath)).toEqual([
    '/work/escaped',
    '/work/made',
    '/work/outer/a',
    '/work/source',
  ]);
});
