import { AsynchronousFileChannel, FileChannel, Files, PosixFilePermissions } from '../../../src';
import { bytes, modeOf, named, scene, text } from './scene';

function opened(content = 'hello') {
  const { at, disk } = scene({ f: content });
  return { at, disk, path: at('f'), channel: FileChannel.open(at('f'), 'READ', 'WRITE') };
}

describe('FileChannel', () => {
  test('a position that is given leaves its own alone, and a write beyond the end leaves zeros', () => {
    const { channel, path } = opened();
    const target = new Uint8Array(2);
    expect([channel.read(target), channel.read(target, 3), text(target), channel.position()]).toEqual([2, 2, 'lo', 2]);
    expect([channel.read(target, 5), channel.read(bytes(''), 5)]).toEqual([-1, 0]);
    channel.position(7).write(bytes('!'));
    channel.write(bytes('J'), 0);
    expect([Files.readString(path), channel.position(), channel.size()]).toEqual(['Jello\0\0!', 8, 8]);
  });

  test('truncate never grows the file, and always pulls the position back', () => {
    const { channel } = opened();
    expect([channel.position(50).truncate(20).position(), channel.size()]).toEqual([20, 5]);
    expect([channel.truncate(2).position(), channel.size()]).toEqual([2, 2]);
  });

  test('with APPEND the position is the end', () => {
    const { path } = opened();
    const channel = FileChannel.open(path, 'APPEND');
    expect(channel.position(1).position()).toBe(5);
    channel.write(bytes('!'), 0);
    expect(Files.readString(path)).toBe('hello!');
  });

  test('scatters and gathers', () => {
    const { channel } = opened('');
    expect(channel.write([bytes('ab'), bytes(''), bytes('cde')])).toBe(5);
    const targets = [bytes('...'), bytes(''), bytes('...')];
    expect([channel.position(0).read(targets), targets.map(text)]).toEqual([5, ['abc', '', 'de.']]);
    expect(channel.read(targets)).toBe(-1);
  });

  test('transfers, and keeps its own position', () => {
    const { channel, at } = opened();
    const other = FileChannel.open(at('g'), 'CREATE', 'READ', 'WRITE');
    expect([channel.transferTo(1, 100, other), channel.transferTo(9, 1, other)]).toEqual([4, 0]);
    expect([channel.transferFrom(other.position(2), 5, 100), channel.transferFrom(other, 99, 1)]).toEqual([2, 0]);
    expect(channel.transferFrom(Files.newInputStream(at('g')), 0, 1)).toBe(1);
    expect([Files.readString(at('f')), channel.position(), other.position()]).toEqual(['eellolo', 0, 4]);
  });

  test('a transfer refuses an unfit channel even if no byte would pass', () => {
    const { channel, path } = opened();
    const [reading, writing] = [FileChannel.open(path), FileChannel.open(path, 'WRITE')];
    expect(() => channel.transferTo(5, 1, reading)).toThrow(named('NonWritableChannelException'));
    expect(() => channel.transferFrom(writing, 0, 0)).toThrow(named('NonReadableChannelException'));
    writing.close();
    expect(() => channel.transferTo(0, 0, writing)).toThrow(named('ClosedChannelException'));
    expect(() => channel.transferFrom(writing, 9, 1)).toThrow(named('ClosedChannelException'));
  });

  test('a transfer from its own file comes to an end', () => {
    const { channel, path } = opened();
    expect(channel.transferFrom(FileChannel.open(path), 5, Infinity)).toBe(5);
  });

  test('takes a collection of options, and attributes that count only for a new file', () => {
    const { at, path } = opened();
    const open = (file) =>
      Files.newByteChannel(file, new Set(['WRITE', 'CREATE']), PosixFilePermissions.asFileAttribute('r--------'));
    open(path);
    expect(open(at('new')).write(bytes('x'))).toBe(1);
    expect([modeOf(path), modeOf(at('new'))]).toEqual([0o644, 0o400]);
  });

  test('what is forced, or written with SYNC, outlives a crash', () => {
    const { disk, at } = scene({ forced: '', synced: '', lost: '' });
    disk.trackDurability();
    const channel = FileChannel.open(at('forced'), 'WRITE');
    channel.write(bytes('x'));
    channel.force(true);
    Files.writeString(at('synced'), 'x', 'SYNC');
    Files.writeString(at('lost'), 'x');
    expect(disk.crash().toJSON()).toEqual({ '/work/forced': 'x', '/work/synced': 'x', '/work/lost': '' });
  });

  test('refuses what it was not opened for, bad numbers, and all after closing', () => {
    const { channel, path, disk } = opened();
    expect(() => FileChannel.open(path).truncate(0)).toThrow(named('NonWritableChannelException'));
    expect(() => FileChannel.open(path, 'WRITE').read([])).toThrow(named('NonReadableChannelException'));
    expect(() => FileChannel.open(path, 'READ', 'APPEND')).toThrow(named('IllegalArgumentException'));
    for (const position of [-1, 0.5, NaN]) expect(() => channel.position(position)).toThrow(/position must be/);
    expect(() => channel.write('text')).toThrow(/Uint8Array/);
    disk.close();
    expect(channel.isOpen()).toBe(false);
    expect(() => channel.size()).toThrow(named('ClosedChannelException'));
  });
});

describe('locks', () => {
  test.each([
    [[0, 10, false], [9, 5, false], false],
    [[0, 10, false], [10, 5, false], true],
    [[0, 10, true], [5, 5, true], true],
    [[0, 10, true], [5, 5, false], false],
    [[], [2 ** 40, 1, true], false],
  ])('with %j held, another channel gets %j: %s', (held, wanted, isGranted) => {
    const { channel, at } = opened();
    channel.lock(...held);
    const other = FileChannel.open(Files.createLink(at('twin'), 'f'), 'READ', 'WRITE');
    expect(other.tryLock(...wanted) !== null).toBe(isGranted);
    expect(FileChannel.open(at('else'), 'CREATE', 'WRITE').tryLock()).not.toBeNull();
  });

  test('a lock that could never come is an error', () => {
    const { channel, path } = opened();
    channel.lock(0, 5, true);
    expect(() => channel.tryLock(4, 1, true)).toThrow(named('OverlappingFileLockException'));
    expect(() => FileChannel.open(path, 'WRITE').lock()).toThrow(named('OverlappingFileLockException'));
    expect(() => FileChannel.open(path).lock()).toThrow(named('NonWritableChannelException'));
    expect(() => FileChannel.open(path, 'WRITE').lock(0, 1, true)).toThrow(named('NonReadableChannelException'));
  });

  test('a lock knows its channel, unless that is asynchronous', () => {
    const { channel, path } = opened();
    expect(channel.lock(0, 1).channel()).toBe(channel);
    expect(AsynchronousFileChannel.open(path, 'WRITE').tryLock(1, 1).channel()).toBeNull();
  });

  test('releasing or closing frees the range', () => {
    const { channel, path } = opened();
    channel.lock().release();
    const lock = channel.lock();
    channel.close();
    expect([lock.isValid(), FileChannel.open(path, 'WRITE').lock().isValid()]).toEqual([false, true]);
  });
});

describe('AsynchronousFileChannel', () => {
  afterEach(() => jest.useRealTimers());

  test('works later and in order, also under fake timers, and closing waits for that', async () => {
    jest.useFakeTimers();
    const { path } = opened();
    const channel = AsynchronousFileChannel.open(path, 'READ', 'WRITE');
    const target = bytes('....');
    const results = [
      channel.write(bytes('J'), 0),
      channel.truncate(3),
      channel.read(target, 0),
      channel.read(target, 3),
    ];
    const rest = [channel.size(), channel.force(), channel.close()];
    expect([Files.readString(path), channel.isOpen()]).toEqual(['hello', false]);
    expect(await Promise.all([...results, ...rest])).toEqual([1, channel, 3, -1, 3, undefined, undefined]);
    expect(text(target)).toBe('Jel.');
    await expect(channel.size()).rejects.toThrow(named('ClosedChannelException'));
  });

  test.each(['open', 'write', 'close'])('waits at a gate before %s without blocking', async (op) => {
    const { path, disk } = opened();
    const gate = disk.faults.inject({ op, gate: true });
    let isDone = false;
    const work = (async () => {
      const channel = await AsynchronousFileChannel.openAsync(path, 'WRITE');
      await channel.write(bytes('J'), 0);
      await channel.close();
      isDone = true;
    })();
    await gate.reached();
    expect(isDone).toBe(false);
    gate.open();
    await work;
    expect(Files.readString(path)).toBe('Jello');
  });

  test('locks are granted in the order of asking, and closing ends a wait', async () => {
    const { channel, path } = opened();
    const held = channel.lock();
    const [first, second] = [1, 2].map(() => AsynchronousFileChannel.open(path, 'WRITE'));
    const [granted, refused] = [first.lock(), second.lock()];
    await second.size();
    held.release();
    expect((await granted).acquiredBy()).toBe(first);
    const ending = expect(refused).rejects.toThrow(named('AsynchronousCloseException'));
    await second.close();
    await ending;
  });

  test('closing the file system grants no lock that was waited for', async () => {
    const { channel, path, disk } = opened();
    channel.lock();
    const second = AsynchronousFileChannel.open(path, 'WRITE');
    const waiting = second.lock();
    await second.size();
    disk.close();
    await expect(waiting).rejects.toThrow(named('AsynchronousCloseException'));
  });

  test('disposing of it synchronously cuts off what is under way', async () => {
    const { path } = opened();
    const channel = AsynchronousFileChannel.open(path, 'WRITE');
    const write = channel.write(bytes('J'), 0);
    channel[Symbol.dispose]();
    await expect(write).rejects.toThrow(named('AsynchronousCloseException'));
    expect(Files.readString(path)).toBe('hello');
  });

  test('rejects for a failure, and goes on after it', async () => {
    const { path, disk } = opened();
    expect(() => AsynchronousFileChannel.open(path, 'APPEND')).toThrow(named('UnsupportedOperationException'));
    const channel = AsynchronousFileChannel.open(path);
    await expect(channel.write(bytes('x'), 0)).rejects.toThrow(named('NonWritableChannelException'));
    await expect(channel.read(bytes('x'), -1)).rejects.toThrow(named('IllegalArgumentException'));
    expect(await channel.size()).toBe(5);
    const cutOff = channel.size();
    disk.close();
    await expect(cutOff).rejects.toThrow(named('AsynchronousCloseException'));
  });
});
