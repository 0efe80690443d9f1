import { once } from 'node:events';
import realFs from 'node:fs';
import { newFileSystem } from '../../../src';
import { sameAsDisk } from '../../support/on-memory-and-disk';
import { outcomeOf } from '../../support/outcome';

describe('on every Node', () => {
  test.each([
    ['utf8', (text) => text],
    ['buffer', (text) => Buffer.from(text)],
  ])('all that is written arrives, in content mode %s', async (contentMode, toChunk) => {
    using disk = newFileSystem();
    const stream = new disk.fs.Utf8Stream({ dest: 'logs/app.log', mkdir: true, contentMode, maxWrite: 4 });
    for (const text of ['ça', ' va', ' très', ' bien']) stream.write(toChunk(text));
    stream.end();
    await once(stream, 'close');
    expect(disk.toJSON()).toEqual({ '/work/logs/app.log': 'ça va très bien' });
  });

  test('a short write that ends inside a character loses nothing', async () => {
    using disk = newFileSystem();
    const writeSync = (fd, data) => disk.fs.writeSync(fd, Buffer.from(data), 0, 1);
    using stream = new disk.fs.Utf8Stream({ dest: 'log', sync: true, fs: { writeSync } });
    stream.write('a€b');
    expect(disk.fs.readFileSync('log', 'utf8')).toBe('a€b');
    stream.end();
    await once(stream, 'close');
  });

  test('periodicFlush writes what minLength holds back', async () => {
    using disk = newFileSystem();
    using stream = new disk.fs.Utf8Stream({ dest: 'log', sync: true, minLength: 100, periodicFlush: 1 });
    stream.write('little');
    await once(stream, 'write');
    expect(disk.fs.readFileSync('log', 'utf8')).toBe('little');
  });
});

// Node has `Utf8Stream` from version 24.
(realFs.Utf8Stream ? describe : describe.skip)('where Node has Utf8Stream', () => {
  const flush = (stream) => new Promise((resolve) => stream.flush((...args) => resolve(args.length)));
  const scripts = {
    'writes and ends': (stream) => ['one', 'two', 'x'.repeat(20_000)].map((text) => stream.write(text)),
    flushes: (stream) => stream.write('one') && flush(stream),
    async 'flushes at once'(stream) {
      await once(stream, 'ready');
      stream.write('one');
      stream.flushSync();
    },
    async reopens(stream) {
      await once(stream, 'ready');
      stream.write('before reopening');
      stream.reopen('other');
      await once(stream, 'ready');
      stream.write('after');
    },
  };
  const settings = [
    {},
    { minLength: 8 },
    { maxLength: 4 },
    { maxWrite: 4, fsync: true },
    { append: false, mode: 0o600 },
  ];

  for (const [title, script] of Object.entries(scripts)) {
    sameAsDisk(`a stream ${title} with the same events`, async (fs) => {
      const results = [];
      for (const options of settings.flatMap((each) => [each, { ...each, sync: true }])) {
        const stream = new fs.Utf8Stream({ dest: 'log', ...options });
        const events = [];
        for (const name of ['ready', 'write', 'drain', 'drop', 'finish', 'close']) {
          stream.on(name, (detail) => events.push(`${name} ${detail?.length ?? detail ?? ''}`));
        }
        const result = await script(stream);
        stream.end();
        await once(stream, 'close');
        const sizes = fs.readdirSync('.').map((name) => fs.statSync(name).size);
        const shown = ['file', 'writing', 'mode', 'minLength', 'sync', 'append', 'contentMode'].map(
          (name) => stream[name],
        );
        results.push({ options, result, events, sizes, shown });
      }
      return results;
    });
  }

  sameAsDisk('a short write is finished, and a busy file is tried again', async (fs) => {
    const seen = [];
    const write = (fd, text, _encoding, done) =>
      seen.push(text) === 2 ? done({ code: 'EAGAIN' }) : fs.write(fd, text.slice(0, 2), done);
    const stream = new fs.Utf8Stream({ dest: 'log', fs: { write }, retryEAGAIN: (_error, ...rest) => seen.push(rest) });
    stream.write('hello');
    stream.end();
    await once(stream, 'close');
    return [seen, fs.readFileSync('log', 'utf8')];
  });

  sameAsDisk('wrong options and calls are refused', async (fs) => {
    const wrong = [{ fs: { write: 1 } }, { maxWrite: -1 }, { sync: 1 }, { contentMode: 'x' }, { minLength: 20_000 }];
    const cases = [null, {}, { dest: 'no/log', sync: true }, ...wrong.map((each) => ({ fd: 1, ...each }))];
    const results = await Promise.all(cases.map((options) => outcomeOf(() => new fs.Utf8Stream(options))));
    const stream = new fs.Utf8Stream({ fd: fs.openSync('log', 'w') });
    const calls = [['write', 1], ['flush', 1], ['reopen'], ['destroy'], ['write', ''], ['flushSync'], ['end']];
    results.push(await Promise.all(calls.map(([name, ...args]) => outcomeOf(() => stream[name](...args)))));
    await once(stream, 'close');
    const [error] = await once(new fs.Utf8Stream({ dest: 'no/log' }), 'error');
    return [results, error.message];
  });
});
