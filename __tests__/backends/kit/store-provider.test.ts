import { posix } from 'node:path';
import { Configuration, newFileSystem } from '../../../src';
import { Random } from '../../../src/engine/config/random';
import { Failure } from '../../../src/engine/errors/failure';
import { FileSystem } from '../../../src/engine/file-system/file-system';
import { conformanceChecks } from '../../../src/backends/kit/conformance';
import { BufferedContent, StoreProvider } from '../../../src/backends/kit';
import { wrap } from '../../../src/backends/wrappers/wrap';
import { canWait, waitFor } from '../../../src/engine/provider/waiting';

/** Bytes by path, and `null` for a directory. It keeps asynchronous callers waiting, as a server would. */
class MapProvider extends StoreProvider {
  readonly mayWait = true;
  readonly files = new Map<string, Uint8Array | null>([['/', null]]);
  refusal: Failure | undefined;

  entryAt(path) {
    return this.ask(() => (this.files.has(path) ? this.describe(path) : Failure.notFound));
  }

  entriesIn(directory) {
    const isInside = (path) => path !== '/' && posix.dirname(path) === directory;
    return this.ask(() =>
      [...this.files.keys()].filter(isInside).map((path) => [posix.basename(path), this.describe(path)]),
    );
  }

  openContent(file) {
    return BufferedContent.open(file, {
      load: (path) => this.ask(() => this.files.get(path) ?? Failure.notFound),
      save: (path, bytes) => this.ask(() => this.refusal ?? void this.files.set(path, bytes)),
    });
  }

  create(path, kind) {
    return this.ask(() => void this.files.set(path, kind === 'file' ? new Uint8Array() : null));
  }

  remove(path) {
    return this.ask(() => (this.files.delete(path) ? undefined : Failure.notFound));
  }

  move(from, to) {
    return this.ask(() => {
      for (const [path, bytes] of [...this.files].filter(([each]) => `${each}/`.startsWith(`${from}/`))) {
        this.files.delete(path);
        this.files.set(to + path.slice(from.length), bytes);
      }
    });
  }

  private describe(path) {
    const bytes = this.files.get(path);
    return bytes ? { kind: 'file', size: bytes.length } : { kind: 'directory' };
  }

  private ask(question) {
    return canWait() ? waitFor(() => Promise.resolve().then(question)) : question();
  }
}

function openStore() {
  const provider = new MapProvider();
  const disk = new FileSystem(provider);
  return { provider, disk, fs: disk.fs };
}

describe('the conformance suite', () => {
  const features = ['write', 'append', 'randomWrite', 'rename', 'renameDirectory', 'openFilesOutliveNames'] as const;
  for (const { name, run } of conformanceChecks([...features, 'changeDirectory']))
    test(name, () => run(new MapProvider(), '/'));
});

test.each(['sync', 'promise'])('random %s calls on odd paths end as they do in memory', async (form) => {
  const random = Random.fromSeed(form.length);
  const pick = (choices) => choices[random.below(choices.length)];
  const name = () => pick(['a', 'a', 'a', 'b', 'b', 'b', '.', '..']);
  const path = () =>
    pick(['', '/']) + Array.from({ length: pick([1, 1, 2, 3]) }, name).join('/') + pick(['', '', '', '/']);
  const calls = [
    () => ['mkdir', path()],
    () => ['rmdir', path()],
    () => ['unlink', path()],
    () => ['rename', path(), path()],
    () => ['readdir', path()],
    () => ['readFile', path(), 'utf8'],
    () => ['realpath', path()],
    () => ['truncate', path(), random.below(4)],
    () => ['writeFile', path(), `${random.below(100)}`, { flag: pick(['w', 'wx', 'a', 'r+']) }],
  ];
  const outcome = async ({ fs }, [call, ...args]) => {
    try {
      return form === 'sync' ? fs[`${call}Sync`](...args) : await fs.promises[call](...args);
    } catch (error) {
      return error.code;
    }
  };
  const { disk } = openStore();
  const memory = newFileSystem(Configuration.unix().toBuilder().setWorkingDirectory('/').build());
  for (let step = 0; step < 1000; step++) {
    const call = pick(calls)();
    expect([call, await outcome(disk, call)]).toEqual([call, await outcome(memory, call)]);
  }
  expect(disk.toJSON()).toEqual(memory.toJSON());
});

test('a new file shows as empty while it is open, and reaches the store when it is synced', () => {
  const { provider, fs } = openStore();
  fs.mkdirSync('/dir');
  const fd = fs.openSync('/dir/new', 'w');
  fs.writeSync(fd, 'text');
  expect([fs.readdirSync('/dir'), fs.readFileSync('/dir/new', 'utf8')]).toEqual([['new'], '']);
  expect(() => fs.rmdirSync('/dir')).toThrow(/ENOTEMPTY/);
  expect(provider.files.has('/dir/new')).toBe(false);
  fs.fsyncSync(fd);
  expect(fs.readFileSync('/dir/new', 'utf8')).toBe('text');
});

test('an open file follows its directory, and one that was deleted or replaced does not come back', () => {
  const { disk, fs } = openStore();
  fs.mkdirSync('/dir');
  const descriptors = ['moved', 'deleted', 'replaced'].map((name) => fs.openSync(`/dir/${name}`, 'w'));
  fs.unlinkSync('/dir/deleted');
  fs.writeFileSync('/winner', 'winner');
  fs.renameSync('/winner', '/dir/replaced');
  fs.renameSync('/dir', '/new');
  for (const fd of descriptors) fs.writeSync(fd, 'late');
  for (const fd of descriptors) fs.closeSync(fd);
  expect(disk.toJSON()).toEqual({ '/new/moved': 'late', '/new/replaced': 'winner' });
});

test("two appenders keep each other's lines", () => {
  const { fs } = openStore();
  const descriptors = [fs.openSync('/log', 'a'), fs.openSync('/log', 'a')];
  for (const [index, fd] of descriptors.entries()) fs.writeSync(fd, `line ${index}\n`);
  for (const fd of descriptors) fs.closeSync(fd);
  expect(fs.readFileSync('/log', 'utf8')).toBe('line 0\nline 1\n');
});

test('once a save has failed, so does every later change, and the close', () => {
  const { provider, fs } = openStore();
  const fd = fs.openSync('/file', 'w');
  provider.refusal = Failure.noSpace;
  expect(() => fs.fsyncSync(fd)).toThrow(/ENOSPC/);
  provider.refusal = undefined;
  expect(() => fs.writeSync(fd, 'more')).toThrow(/ENOSPC/);
  expect(() => fs.closeSync(fd)).toThrow(/ENOSPC/);
  expect(fs.readdirSync('/')).toEqual([]);
});

test('closing the file system saves the open files, or says which one it could not', () => {
  const saving = openStore();
  saving.fs.writeSync(saving.fs.openSync('/file', 'w'), 'text');
  saving.disk.close();
  expect(String(saving.provider.files.get('/file'))).toBe('text');

  const failing = openStore();
  failing.fs.openSync('/file', 'w');
  failing.provider.refusal = Failure.ioError.because('The cable is cut');
  expect(() => failing.disk.close()).toThrow(/^\/file: .*The cable is cut/);
  expect(failing.disk.isOpen()).toBe(false);
});

test('a new file that is still open can be copied, although the store does not have it yet', () => {
  const { provider, fs } = openStore();
  provider.copy = (from, to) =>
    provider.files.has(from) ? void provider.files.set(to, provider.files.get(from)) : Failure.notFound;
  fs.openSync('/new', 'w');
  fs.copyFileSync('/new', '/copy');
  expect(fs.readFileSync('/copy', 'utf8')).toBe('');
});

test('load() throws if the store refuses a file as it is closed', () => {
  const { provider, disk } = openStore();
  provider.files.set('/a.txt', new Uint8Array());
  provider.refusal = Failure.noSpace;
  expect(() => disk.load({ 'a.txt': 'text' })).toThrow(/^files\['a.txt'\]: ENOSPC/);
});

test('closing a view throws if a file that was open through it cannot be saved', () => {
  const { provider, disk } = openStore();
  const view = wrap(disk, (inner) => inner);
  view.fs.writeSync(view.fs.openSync('/a.txt', 'w'), 'text');
  provider.refusal = Failure.noSpace;
  expect(() => view.close()).toThrow(expect.objectContaining({ code: 'ENOSPC' }));
  expect(view.isOpen()).toBe(false);
});
