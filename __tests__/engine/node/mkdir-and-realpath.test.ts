import { promisify } from 'node:util';
import { newFileSystem } from '../../../src';
import { onMemoryAndDisk, sameAsDisk } from '../../support/on-memory-and-disk';
import { codeOf, outcomeOf } from '../../support/outcome';

const NAMES = ['new', 'dir', 'file', 'closed', 'fixed', 'toDir', 'toFile', 'broken', 'loop', 'past', '.', '..'];
const ENDINGS = ['', '/', '/.', '/..', '/new', '//new/newer/', '/../file', '/../dir/inner', '/../broken/new'];

/** A directory with one of everything. */
function furnish(fs, top) {
  for (const name of ['dir/inner', 'closed/inner', 'fixed']) fs.mkdirSync(`${top}/${name}`, { recursive: true });
  fs.writeFileSync(`${top}/file`, '');
  const links = { toDir: 'dir/inner', toFile: 'file', broken: 'nothing', loop: 'loop', past: 'closed/../dir' };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, `${top}/${name}`);
  fs.chmodSync(`${top}/closed`, 0);
  fs.chmodSync(`${top}/fixed`, 0o555);
}

const PATHS = NAMES.flatMap((name) => ENDINGS.map((ending) => name + ending));

for (const [form, pick] of Object.entries({
  sync: (fs) => fs.mkdirSync,
  callback: (fs) => promisify(fs.mkdir),
  promise: (fs) => fs.promises.mkdir,
})) {
  sameAsDisk(`a recursive mkdir meets every kind of entry, in the ${form} form`, async (fs, dir) => {
    const outcomes = {};
    for (const [index, path] of PATHS.entries()) {
      furnish(fs, `${index}/top/here`);
      outcomes[path] = await outcomeOf(() => pick(fs)(`${dir}/${index}/top/here/${path}`, { recursive: true }));
    }
    return outcomes;
  });
}

sameAsDisk('the native realpath meets every kind of entry', async (fs) => {
  furnish(fs, 'top/here');
  const outcomes = {};
  for (const path of PATHS) outcomes[path] = await outcomeOf(() => fs.realpathSync.native(`top/here/${path}`));
  return outcomes;
});

onMemoryAndDisk('only the native realpath passes the .. of a directory that it cannot search', (fs, dir) => {
  furnish(fs, '.');
  const path = `${dir}/closed/../dir/inner`;
  expect([fs.realpathSync.native(path), codeOf(() => fs.statSync(path))]).toEqual([`${dir}/dir/inner`, 'EACCES']);
});

onMemoryAndDisk('the native realpath must search the directories above the working one', (fs, dir, host) => {
  fs.mkdirSync('outer/inner/file', { recursive: true });
  host.chdir('outer/inner');
  fs.chmodSync(`${dir}/outer`, 0);
  expect([fs.statSync, fs.realpathSync.native].map((call) => codeOf(() => call('file')))).toEqual(['ok', 'EACCES']);
});

onMemoryAndDisk('the native realpath limits the length of its result, and not of its argument', (fs, dir) => {
  const half = Array(11).fill('n'.repeat(200)).join('/');
  fs.mkdirSync(half, { recursive: true });
  fs.symlinkSync(half, 'link');
  fs.mkdirSync(`link/${half}`, { recursive: true });
  const results = [fs.realpathSync.native('./'.repeat(3000)), codeOf(() => fs.realpathSync.native(`link/${half}`))];
  fs.rmSync(`link/${'n'.repeat(200)}`, { recursive: true });
  expect(results).toEqual([dir, 'ENAMETOOLONG']);
});

test('a fault rule for realpath strikes the native realpath', () => {
  using disk = newFileSystem();
  disk.faults.inject({ op: 'realpath', code: 'EIO' });
  expect(codeOf(() => disk.fs.realpathSync.native('.'))).toBe('EIO');
});
