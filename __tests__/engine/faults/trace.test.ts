import { Configuration, FileSystems, newFileSystem, symlink } from '../../../src';
import { copyOut } from '../../../src/entries/host';
import { monitored, withQuota } from '../../../src/entries/provider';
import { codeOf } from '../../support/outcome';
import { makeScratchDirectory, removeScratchDirectory } from '../../support/scratch';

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

describe.each([
  ['in memory', false, (disk) => disk],
  ['through views', false, (disk) => withQuota(withQuota(disk, 100), 100)],
  ['on the real disk', true, (disk) => disk],
  ['through a view of the real disk', true, (disk) => withQuota(disk, 100)],
])('links are followed %s', (_, isReal, viewOf) => {
  const files = {
    out: { up: symlink('..'), first: symlink('second'), second: symlink('up/made'), loop: symlink('loop') },
  };
  let disk;
  let top;
  beforeEach(() => {
    const memory = newFileSystem(Configuration.unix(), { files });
    top = isReal ? copyOut(memory, '.', makeScratchDirectory()) : '/work';
    disk = viewOf(isReal ? FileSystems.getDefault() : memory);
  });
  afterEach(() => isReal && removeScratchDirectory(top));

  test('by a trace', () => {
    using trace = disk.trace();
    disk.fs.mkdirSync(`${top}/out/fine`);
    disk.fs.mkdirSync(`${top}/out/up/escaped`);
    disk.fs.writeFileSync(`${top}/out/first`, 'x');
    expect(trace.changesOutside(`${top}/out`).map(({ op, realPath }) => `${op} ${realPath}`)).toEqual([
      `mkdir ${top}/escaped`,
      `open ${top}/made`,
      `write ${top}/made`,
    ]);
  });

  test('by a rule, also to a file that is yet to be made', () => {
    using fault = disk.faults.inject({ op: 'open', path: `${top}/made`, code: 'EROFS' });
    expect(codeOf(() => disk.fs.writeFileSync(`${top}/out/first`, ''))).toBe('EROFS');
    expect(codeOf(() => disk.fs.writeFileSync(`${top}/out/loop`, ''))).toBe('ELOOP');
    expect(fault.hits).toBe(1);
  });

  test('by a rule that comes after the file was opened', () => {
    const fd = disk.fs.openSync(`${top}/out/first`, 'w');
    using fault = disk.faults.inject({ op: 'write', path: `${top}/made`, code: 'EIO' });
    expect([codeOf(() => disk.fs.writeSync(fd, 'x')), fault.hits]).toEqual(['EIO', 1]);
    disk.fs.closeSync(fd);
  });
});

test('following links for a view shows in neither its monitor nor the trace of its original', () => {
  const disk = newFileSystem();
  const seen: string[] = [];
  const view = monitored(disk, ({ primitive }) => void seen.push(primitive));
  const traces = [disk.trace(), view.trace()];
  view.fs.mkdirSync('a');
  expect([...seen, ...traces.map(String)]).toEqual(['createDirectory', 'mkdir /work/a', 'mkdir /work/a']);
});
