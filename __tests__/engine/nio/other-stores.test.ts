import { posix } from 'node:path';
import { Files, FileSystem } from '../../../src';
import {
  BufferedContent,
  Failure,
  ForwardingProvider,
  monitored,
  Random,
  StoreProvider,
  wrap,
} from '../../../src/entries/provider';
import { bytes, named, scene, text, texts } from './scene';

/** Like a blob store: one directory of whole files that are committed on close, and no rename. */
class Blobs extends StoreProvider {
  readonly mayWait = true;
  readonly blobs = new Map<string, Uint8Array>();
  readonly requests: string[] = [];
  isFull = false;

  contentTypeOf = (path) => (path.endsWith('.typed') ? 'x/stored' : undefined);
  charsetOf = (path) => (path.endsWith('.latin') ? 'iso-8859-1' : undefined);
  storeNameOf = () => 'bucket';

  entryAt(path) {
    this.requests.push(`stat ${path}`);
    if (path === '/') return { kind: 'directory' };
    return this.blobs.has(path) ? { kind: 'file', size: this.blobs.get(path).length } : Failure.notFound;
  }

  entriesIn() {
    return [...this.blobs].map(([path, { length }]) => [posix.basename(path), { kind: 'file', size: length }]);
  }

  openContent(file) {
    return BufferedContent.open(file, {
      load: (path) => (this.requests.push(`load ${path}`), this.blobs.get(path)),
      save: (path, content) =>
        this.isFull ? Failure.noSpace.because('Over quota') : void this.blobs.set(path, content),
    });
  }

  create = (path) => void this.blobs.set(path, bytes(''));
  remove = (path) => void this.blobs.delete(path);
  copy = (from, to) => void this.blobs.set(to, this.blobs.get(from));
}

function remote(files) {
  const store = new Blobs();
  for (const [name, content] of Object.entries(files)) store.blobs.set(`/${name}`, bytes(content));
  const disk = new FileSystem(store);
  const stored = () => Object.fromEntries([...store.blobs].map(([path, content]) => [path.slice(1), text(content)]));
  return { store, disk, stored, at: (name) => disk.getPath('/', name) };
}

test('a copy, and a move without a rename, happen in the store', () => {
  const { at, store, stored } = remote({ a: 'new', c: 'old' });
  Files.copy(at('a'), at('b'));
  Files.move(at('a'), at('c'), 'REPLACE_EXISTING');
  expect(stored()).toEqual({ b: 'new', c: 'new' });
  expect(store.requests.filter((request) => request.startsWith('load'))).toEqual([]);
  expect(() => Files.move(at('b'), at('d'), 'ATOMIC_MOVE')).toThrow(named('UnsupportedOperationException'));
});

test('a file moves to a store that cannot keep its times', () => {
  const { at, stored } = remote({});
  const source = scene({ f: 'x' }).at('f');
  Files.move(source, at('f'));
  expect([stored(), Files.exists(source)]).toEqual([{ f: 'x' }, false]);
});

test('a copy that is cut off leaves the old content', () => {
  const { at, stored } = remote({ f: 'old' });
  const here = scene({ f: 'x'.repeat(600_000) });
  here.disk.faults.inject({ op: 'read', after: 1, code: 'EIO' });
  expect(() => Files.copy(here.at('f'), at('f'), 'REPLACE_EXISTING')).toThrow('f: Input/output error');
  expect(() => Files.copy([bytes('a'), 'no bytes'], at('f'), 'REPLACE_EXISTING')).toThrow(/Uint8Array/);
  expect(stored()).toEqual({ f: 'old' });
});

test('a commit that fails is reported, also when the file system closes the file', () => {
  const { at, store, disk } = remote({});
  store.isFull = true;
  expect(() => Files.writeString(at('f'), 'x')).toThrow('/f: Over quota');
  Files.newOutputStream(at('g')).write(1);
  expect(() => disk.close()).toThrow('/g: Over quota');
  expect(disk.isOpen()).toBe(false);
});

test('a walk takes the attributes that the listing has', () => {
  const { at, store } = remote({ a: '1', b: '22' });
  expect(texts(Files.find(at(''), 1, (_, attributes) => attributes.size() === 2))).toEqual(['/b']);
  expect(store.requests.filter((request) => request !== 'stat /')).toEqual([]);
});

test("the store's content types, charsets and names count", () => {
  const { at, stored } = remote({});
  expect(['a.typed', 'a.txt'].map((name) => Files.probeContentType(at(name)))).toEqual(['x/stored', 'text/plain']);
  expect(Files.readString(Files.writeString(at('a.latin'), 'é'))).toBe('é');
  Files.writeString(at('b.latin'), 'é', 'UTF-8');
  expect(stored()).toEqual({ 'a.latin': '\xe9', 'b.latin': '\xc3\xa9' });
  expect(Files.getFileStore(at('')).name()).toBe('bucket');
});

test('a move onto the same file, seen through a wrapper, loses nothing', () => {
  const { at, disk } = scene({ f: 'x' });
  const viewed = monitored(disk, () => {}).getPath('/work/f');
  expect(Files.isSameFile(viewed, at('f'))).toBe(true);
  Files.move(viewed, at('f'), 'REPLACE_EXISTING');
  expect(Files.readString(at('f'))).toBe('x');
});

test('nor does one between two file systems that hide that they share a store', () => {
  const { at, disk } = scene({ f: 'x' });
  const hidden = wrap(disk, (inner) =>
    Object.defineProperties(new ForwardingProvider(inner), { random: { value: Random.fromSeed(1) } }),
  );
  Files.move(hidden.getPath('/work/f'), at('f'), 'REPLACE_EXISTING');
  expect(Files.readString(at('f'))).toBe('x');
});
