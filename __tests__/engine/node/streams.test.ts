import { once } from 'node:events';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import { newFileSystem } from '../../../src';
import { onMemoryAndDisk, sameAsDisk } from '../../support/on-memory-and-disk';
import { codeOf, describeError, outcomeOf } from '../../support/outcome';

/** Every event of a stream up to the one named `last`, and a turn of the event loop beyond it. */
async function eventsOf(stream, act = () => {}, last = 'close') {
  const events = [];
  const readerEvents = stream instanceof Readable ? ['data', 'end'] : [];
  for (const name of ['open', 'ready', 'drain', 'finish', 'error', 'close', ...readerEvents]) {
    stream.on(name, (value) => {
      events.push(name === 'data' ? `data ${value}` : name === 'error' ? describeError(value) : name);
    });
  }
  const ended = new Promise((resolve) => stream.once(last, resolve));
  act(stream, (label) => (error) => events.push(`${label} ${error?.code}`));
  await ended;
  await new Promise(setImmediate);
  const { bytesRead, bytesWritten, pending, destroyed, closed, pos, errored } = stream;
  return { events, bytesRead, bytesWritten, pending, destroyed, closed, pos, errored: errored?.code };
}

async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

describe('read streams', () => {
  onMemoryAndDisk('emit open, ready, data, end and close, in that order', async (fs) => {
    fs.writeFileSync('f', 'abcde');
    const { events } = await eventsOf(fs.createReadStream('f', { highWaterMark: 2 }));
    expect(events).toEqual(['open', 'ready', 'data ab', 'data cd', 'data e', 'end', 'close']);
  });

  sameAsDisk('honour their options', async (fs) => {
    fs.writeFileSync('f', 'añb€cdefgh');
    const results = [];
    for (const options of [
      'hex',
      { encoding: 'utf8', highWaterMark: 1 },
      { start: 2, end: 6, highWaterMark: 3, encoding: 'latin1' },
      { end: 0 },
      { start: 99 },
      { flags: 'a' },
      { flags: 'wx' },
      { fd: fs.openSync('f', 'r'), end: 3 },
      { fd: 987_654 },
      Object.create({ start: 9 }),
    ]) {
      results.push(await eventsOf(fs.createReadStream('f', options)));
    }
    results.push(await eventsOf(fs.createReadStream('f', { autoClose: false }), undefined, 'end'));
    results.push(
      await eventsOf(fs.createReadStream('f', { emitClose: false }), undefined, 'end').then((r) => r.events),
    );
    const stop = new AbortController();
    results.push(await eventsOf(fs.createReadStream('f', { signal: stop.signal }), () => stop.abort('enough')));
    return results;
  });

  sameAsDisk('fail, and stop early', async (fs) => {
    fs.writeFileSync('f', 'abcdef');
    const small = () => fs.createReadStream('f', { highWaterMark: 2 });
    return [
      await eventsOf(fs.createReadStream('missing')),
      await eventsOf(fs.createReadStream('.')),
      await eventsOf(fs.createReadStream('.', { autoClose: false }), undefined, 'error'),
      await eventsOf(small(), (stream) => stream.destroy()),
      await eventsOf(small(), (stream, note) => stream.close(note('closed'))),
      await eventsOf(small(), (stream) => stream.once('data', () => stream.destroy(new Error('enough')))),
      await eventsOf(small(), (stream) => stream.once('data', () => process.nextTick(() => stream.destroy()))),
    ];
  });

  onMemoryAndDisk('read no further than their high-water mark while paused', async (fs) => {
    fs.writeFileSync('f', Buffer.alloc(1000));
    const stream = fs.createReadStream('f', { highWaterMark: 100 });
    await once(stream, 'readable');
    for (let turn = 0; turn < 20; turn++) await fs.promises.stat('f');
    expect(stream.bytesRead).toBe(100);
    expect(Buffer.concat(await collect(stream))).toHaveLength(1000);
  });
});

describe('write streams', () => {
  sameAsDisk('honour their options', async (fs) => {
    const results = [];
    for (const options of [
      undefined,
      'hex',
      { flags: 'a' },
      { flags: 'r+', start: 3 },
      { flags: 'r' },
      { flags: 'wx' },
      { highWaterMark: 2, flush: true },
      { fs: { open: fs.open, close: fs.close, writev: fs.writev, write: fs.write } },
      { fs: { open: fs.open, close: fs.close, write: fs.write } },
    ]) {
      fs.writeFileSync('f', '0123456789');
      const accepted = [];
      const outcome = await eventsOf(fs.createWriteStream('f', options), (stream, note) => {
        accepted.push(stream.write('61', note('first')), stream.write(new Uint8Array([66]), note('second')));
        stream.write('63', () => stream.destroyed || stream.end('64', note('ended')));
      });
      results.push([outcome, accepted, fs.readFileSync('f', 'latin1')]);
    }
    return results;
  });

  sameAsDisk('close, fail and stop early', async (fs) => [
    await eventsOf(fs.createWriteStream('no/f'), (stream, note) => stream.write('a', note('written'))),
    await eventsOf(fs.createWriteStream('f'), (stream, note) => stream.close(note('closed'))),
    await eventsOf(fs.createWriteStream('f', { autoClose: false }), (stream) => stream.close()),
    await eventsOf(fs.createWriteStream('f', { autoClose: false }), (stream) => stream.end('a'), 'finish'),
    await eventsOf(fs.createWriteStream('f'), (stream, note) => stream.end('a').write('b', note('late'))),
    await eventsOf(fs.createWriteStream('g', { mode: 0o600 }), (stream) => stream.destroy()),
    fs.statSync('g').mode,
    await eventsOf(fs.createWriteStream('f'), (stream, note) =>
      stream.on('ready', () => setImmediate(() => (stream.write('a', note('written')), stream.destroy()))),
    ),
  ]);

  sameAsDisk('finish short writes, and give up on writes that make no progress', async (fs) => {
    const through = (write) => fs.createWriteStream('f', { start: 1, fs: { open: fs.open, close: fs.close, write } });
    const byteByByte = (fd, data, offset, _length, at, done) => fs.write(fd, data, offset, 1, at, done);
    const short = await eventsOf(through(byteByByte), (stream) => stream.end('abc'));
    const content = fs.readFileSync('f', 'hex');
    let calls = 0;
    const stuck = through((_fd, data, _offset, _length, _at, done) => (calls++, done({ code: 'EAGAIN' }, 0, data)));
    const [{ code, message }] = await once(stuck.end('abc'), 'error');
    return [short, content, calls, code, message];
  });

  onMemoryAndDisk('take a large file through a pipeline', async (fs) => {
    const content = Buffer.from(Array.from({ length: 300_000 }, (_, index) => index % 251));
    fs.writeFileSync('from', content);
    await pipeline(fs.createReadStream('from'), fs.createWriteStream('to'));
    expect(fs.readFileSync('to').equals(content)).toBe(true);
  });
});

describe('the stream classes', () => {
  sameAsDisk('refuse wrong arguments', async (fs) => {
    const handle = await fs.promises.open('f', 'w');
    const { open, read, write } = fs;
    const results = [];
    for (const create of [fs.createReadStream, fs.createWriteStream]) {
      for (const path of [undefined, 5, 'a\0', new URL('http://localhost/')]) {
        results.push(await outcomeOf(() => create(path)));
      }
      for (const options of [
        ...[5, 'nope', { fd: 'x' }, { fd: -1 }, { fd: {} }, { fd: handle, fs }, { signal: 1 }, { flush: 1 }],
        ...[{ start: -1 }, { start: '1' }, { start: null }, { end: 1.5 }, { start: 2, end: 1 }, { highWaterMark: -1 }],
        ...[{ fs: {} }, { fs: { open } }, { fs: { open, read, write } }, { fs: { ...fs, fsync: 1 }, flush: false }],
        ...[{ windowsHandle: 1n }, { windowsHandle: 1n, fd: 987_654 }],
      ]) {
        results.push(await outcomeOf(() => eventsOf(create('f', options), (s) => s.destroy()).then(() => 'made')));
      }
    }
    await handle.close();
    return results;
  });

  sameAsDisk('have the members of Node’s', async (fs, dir) => {
    const streams = [fs.WriteStream(pathToFileURL(`${dir}/f`)), new fs.ReadStream(Buffer.from('f'), { flags: 'a+' })];
    const shapes = streams.map((stream) => ({
      name: stream.constructor.name,
      own: Object.keys(stream).sort(),
      inherited: Object.getOwnPropertyNames(Object.getPrototypeOf(stream)).sort(),
      fields: [stream.path, stream.flags, stream.mode, stream.fd, stream.pending, stream.autoClose],
      classes: [fs.FileReadStream, fs.FileWriteStream, Readable, Writable].map((Class) => stream instanceof Class),
    }));
    await Promise.all(streams.map((stream) => once(stream.destroy(), 'close')));
    return shapes;
  });

  sameAsDisk('can be subclassed by a function with an open method of its own', async (fs) => {
    function Patient(...args) {
      fs.ReadStream.apply(this, args);
    }
    Patient.prototype = Object.create(fs.ReadStream.prototype);
    Patient.prototype.open = function () {
      fs.open(`${this.path}.txt`, 'r', (error, fd) => {
        if (error) return this.emit('error', error);
        this.fd = fd;
        this.emit('open', fd);
      });
    };
    class Modern extends fs.ReadStream {}
    fs.writeFileSync('f.txt', 'abc');
    return [await eventsOf(new Patient('f')), await eventsOf(new Patient('g')), await eventsOf(new Modern('f.txt'))];
  });

  test('call the functions on the module, where spies see them', async () => {
    const { fs } = newFileSystem(undefined, { files: { from: 'abc' } });
    const spies = ['open', 'read', 'write', 'close'].map((name) => jest.spyOn(fs, name));
    await pipeline(fs.createReadStream('from'), fs.createWriteStream('to'));
    expect(spies.map((spy) => spy.mock.calls.length)).toEqual([2, 2, 1, 2]);
  });

  test('throw errors of the test’s own realm', () => {
    expect(() => newFileSystem().fs.createReadStream('f', { start: -1 })).toThrow(RangeError);
  });

  test('work under fake timers', async () => {
    const { fs } = newFileSystem(undefined, { files: { from: 'abc' } });
    jest.useFakeTimers({ doNotFake: ['nextTick'] });
    await pipeline(fs.createReadStream('from'), fs.createWriteStream('to')).finally(() => jest.useRealTimers());
    expect(fs.readFileSync('to', 'utf8')).toBe('abc');
  });
});

describe('the streams of a FileHandle', () => {
  sameAsDisk('close the handle, and are closed by it', async (fs) => {
    const results = [];
    const run = async (create, act, last) => {
      const handle = await fs.promises.open('f', 'a+');
      const outcome = await eventsOf(create(handle), (stream) => act?.(stream, handle), last);
      results.push([outcome, handle.fd === -1]);
      return handle;
    };
    await run(
      (handle) => handle.createWriteStream(),
      (stream) => stream.end('abc'),
    );
    await run((handle) => fs.createReadStream('ignored', { fd: handle, start: 1 }));
    await (await run((handle) => handle.createReadStream({ autoClose: false }), undefined, 'end')).close();
    const closed = await run(
      (handle) => handle.createReadStream(),
      (_stream, handle) => handle.close(),
    );
    return [results, await outcomeOf(() => closed.createReadStream())];
  });

  onMemoryAndDisk('readLines gives the lines', async (fs) => {
    fs.writeFileSync('f', 'a\r\nb\n\nc');
    expect(await collect((await fs.promises.open('f')).readLines())).toEqual(['a', 'b', '', 'c']);
  });

  sameAsDisk('readableWebStream gives the bytes once', async (fs) => {
    fs.writeFileSync('f', Buffer.alloc(70_000, 1));
    const results = [];
    for (const options of [undefined, { type: 'bytes' }, { type: 'bytes', autoClose: true }]) {
      const handle = await fs.promises.open('f');
      const chunks = await collect(handle.readableWebStream(options));
      await fs.promises.stat('f');
      results.push(chunks.map((chunk) => [chunk.constructor.name, chunk.byteLength]));
      results.push(handle.fd === -1, await outcomeOf(() => handle.readableWebStream()));
      await handle.close();
      results.push(codeOf(() => handle.readableWebStream()));
    }
    return results;
  });

  onMemoryAndDisk('readableWebStream fills a reader’s own buffer, and ends when the handle closes', async (fs) => {
    fs.writeFileSync('f', 'abcdef');
    const handle = await fs.promises.open('f');
    const reader = handle.readableWebStream({ type: 'bytes' }).getReader({ mode: 'byob' });
    expect(Buffer.from((await reader.read(new Uint8Array(4))).value).toString()).toBe('abcd');
    await handle.close();
    expect((await reader.read(new Uint8Array(4))).done).toBe(true);
  });
});
