import { Files, type WatchKey } from '../../../src';
import { named, scene } from './scene';

const ALL = ['ENTRY_CREATE', 'ENTRY_MODIFY', 'ENTRY_DELETE'];

function watched(kinds = ALL) {
  const { at, disk, fs } = scene({ d: { old: '', sub: {} } });
  const service = disk.newWatchService();
  return { at, disk, fs, service, key: at('d').register(service, kinds) };
}

const eventsOf = (key: WatchKey) =>
  key.pollEvents().map((event) => `${event.kind()} ${event.context()} ${event.count()}`);

afterEach(() => jest.useRealTimers());

test('reports the changes of both faces to the entries of one directory, at once', () => {
  const { at, fs, service, key } = watched();
  expect(service.poll()).toBeNull();
  Files.writeString(at('d/a'), 'x');
  fs.appendFileSync('d/a', 'y');
  Files.move(at('d/a'), 'd/b');
  fs.unlinkSync('d/old');
  Files.createFile(at('d/sub/deep'));
  expect(service.poll()).toBe(key);
  expect(eventsOf(key)).toEqual([
    'ENTRY_CREATE a 1',
    'ENTRY_MODIFY a 2',
    'ENTRY_DELETE a 1',
    'ENTRY_CREATE b 1',
    'ENTRY_DELETE old 1',
  ]);
});

test('a key comes again only after reset, and a second registration replaces the kinds', () => {
  const { at, service, key } = watched();
  expect(at('d/sub/..').register(service, 'ENTRY_DELETE')).toBe(key);
  Files.delete(Files.createFile(at('d/a')));
  expect([service.poll(), eventsOf(key)]).toEqual([key, ['ENTRY_DELETE a 1']]);
  Files.delete(at('d/old'));
  expect([service.poll(), key.reset(), service.poll()]).toEqual([null, true, key]);
});

test('a key holds 512 events, and with more has only an overflow that counts the excess', () => {
  const { at, key } = watched(['ENTRY_CREATE']);
  for (let index = 0; index < 512; index++) Files.createFile(at(`d/a${index}`));
  expect(eventsOf(key).slice(511)).toEqual(['ENTRY_CREATE a511 1']);
  for (let index = 0; index < 520; index++) Files.createFile(at(`d/b${index}`));
  expect(eventsOf(key)).toEqual(['OVERFLOW null 8']);
});

test('a directory that is made again after a restore can be watched again', () => {
  const { at, disk, service } = watched();
  const snapshot = disk.snapshot();
  const old = Files.createDirectory(at('out')).register(service, ALL);
  disk.restore(snapshot);
  const key = Files.createDirectory(at('out')).register(service, ALL);
  expect([key === old, old.isValid()]).toEqual([false, false]);
  Files.createFile(at('out/a'));
  expect(eventsOf(key)).toEqual(['ENTRY_CREATE a 1']);
});

test('cancelling, or deleting the directory, ends a key', () => {
  const { at, service, key } = watched();
  const inner = at('d/sub').register(service, ALL);
  key.cancel();
  Files.delete(at('d/sub'));
  expect(service.poll()).toBe(inner);
  expect([service.poll(), key.isValid(), inner.reset()]).toEqual([null, false, false]);
});

test('take and a timed poll wait, also under fake timers', async () => {
  jest.useFakeTimers();
  const { at, service, key } = watched();
  expect(await service.poll(1)).toBeNull();
  const taken = service.take();
  Files.createFile(at('d/a'));
  expect(await taken).toBe(key);
});

test('closing the file system ends a wait', async () => {
  const { disk, service, key } = watched();
  const taken = service.take();
  disk.close();
  await expect(taken).rejects.toThrow(named('ClosedWatchServiceException'));
  expect(key.isValid()).toBe(false);
});

test('registering refuses a file, no kinds, and a foreign service', () => {
  const { at, service } = watched();
  expect(() => at('d/old').register(service, ALL)).toThrow(named('NotDirectoryException'));
  expect(() => at('no').register(service, ALL)).toThrow(named('NoSuchFileException'));
  expect(() => at('d').register(service)).toThrow(named('IllegalArgumentException'));
  expect(() => scene().at('').register(service, ALL)).toThrow(named('ProviderMismatchException'));
});
