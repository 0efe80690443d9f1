import '../../src/entries/jest/setup';
import { once } from 'node:events';
import nodeFs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { useFileSystem, withFileSystem } from '../../src/entries/jest';

const disk = useFileSystem({ files: { from: 'abc' } });

afterEach(() => jest.restoreAllMocks());

describe.each([
  ['node:fs', () => nodeFs],
  ['disk.fs', () => disk.fs],
])('the streams of %s', (_name, module) => {
  test('write through the methods of a FileHandle', async () => {
    const handle = await module().promises.open('to', 'w');
    const write = jest.spyOn(handle, 'write');
    await once(module().createWriteStream(null, { fd: handle }).end('x'), 'close');
    expect([write.mock.calls.length, handle.fd, disk.fs.readFileSync('to', 'utf8')]).toEqual([1, -1, 'x']);
  });

  test('close without an error when their FileHandle is closed', async () => {
    const handle = await module().promises.open('from');
    const stream = module().createReadStream(null, { fd: handle }).resume();
    await Promise.all([handle.close(), once(stream, 'close')]);
    expect([stream.errored, handle.fd]).toEqual([null, -1]);
  });

  test('include those that a FileHandle makes', async () => {
    const stream = (await module().promises.open('from')).createReadStream();
    expect(stream).toBeInstanceOf(module().ReadStream);
    expect((await stream.toArray()).join()).toBe('abc');
  });

  test('can be made with or without new', async () => {
    const fs = module();
    await pipeline(new fs.createReadStream('from'), new fs.createWriteStream('between'));
    await pipeline(fs.ReadStream('between'), fs.WriteStream('to'));
    expect(disk.fs.readFileSync('to', 'utf8')).toBe('abc');
  });

  test('are of the class that a program has put in the module', async () => {
    const fs = module();
    const { ReadStream } = fs;
    function Derived(...args) {
      ReadStream.apply(this, args);
    }
    Derived.prototype = Object.create(ReadStream.prototype);
    fs.ReadStream = Derived;
    const stream = fs.createReadStream('from');
    fs.ReadStream = ReadStream;
    expect(stream).toBeInstanceOf(Derived);
    expect((await stream.toArray()).join()).toBe('abc');
  });

  test('show their calls to spies', async () => {
    const fs = module();
    const spies = ['open', 'read', 'write', 'close'].map((name) => jest.spyOn(fs, name));
    await pipeline(fs.createReadStream('from'), fs.createWriteStream('to'));
    expect(spies.map((spy) => spy.mock.calls.length)).toEqual([2, 2, 1, 2]);
  });
});

test('a stream that is left open on a FileHandle ends without an error', async () => {
  const stream = await withFileSystem({}, async () =>
    nodeFs.createWriteStream(null, { fd: await nodeFs.promises.open('to', 'w') }),
  );
  if (!stream.closed) await once(stream, 'close');
  expect(stream.errored).toBeNull();
});
