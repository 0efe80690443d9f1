import fc from 'fast-check';
import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { newFileSystem } from '../../../src';
import { onMemoryAndDisk, sameAsDisk } from '../../support/on-memory-and-disk';
import { codeOf, describeError, errorOf, outcomeOf, pause } from '../../support/outcome';
import { eventsOf, settle } from './watching';

describe('watch', () => {
  onMemoryAndDisk('a directory reports its entries, and at last itself', async (fs, dir) => {
    fs.mkdirSync('top');
    const events = await eventsOf(fs, dir, 'top', {}, [
      () => fs.writeFileSync('top/a', 'text'),
      () => fs.writeFileSync('top/a', 'more'),
      () => fs.readFileSync('top/a'),
      () => fs.renameSync('top/a', 'top/b'),
      () => fs.mkdirSync('top/sub'),
      () => fs.writeFileSync('top/sub/unseen', ''),
      () => fs.chmodSync('top/sub', 0o700),
      () => fs.rmSync('top/sub', { recursive: true }),
      () => fs.unlinkSync('top/b'),
      () => fs.rmdirSync('top'),
    ]);
    expect(events).toEqual([
      ['rename a', 'change a'],
      ['change a'],
      [],
      ['rename a', 'rename b'],
      ['rename sub'],
      [],
      ['rename sub'],
      ['rename sub'],
      ['rename b'],
      ['rename top', 'rename top'],
    ]);
  });

  onMemoryAndDisk('a file is followed when it moves, and lost when it is replaced', async (fs, dir) => {
    fs.writeFileSync('file', '');
    fs.writeFileSync('new', '');
    const events = await eventsOf(fs, dir, 'file', {}, [
      () => fs.renameSync('file', 'moved'),
      () => fs.appendFileSync('moved', 'x'),
      () => fs.renameSync('new', 'moved'),
      () => fs.appendFileSync('moved', 'x'),
    ]);
    expect(events).toEqual([['rename file'], ['change file'], ['change file', 'rename file', 'rename file'], []]);
  });

  onMemoryAndDisk('events come after the call, in the context of watch, and not after close', async (fs, dir) => {
    fs.mkdirSync('top');
    const storage = new AsyncLocalStorage();
    const seen = [];
    const watcher = storage.run('watcher', () => fs.watch('top', 'buffer'));
    watcher.on('change', (_type, name) => {
      seen.push(storage.getStore(), name);
      watcher.close();
    });
    storage.run('writer', () => fs.writeFileSync(Buffer.from('top/\xff', 'latin1'), 'text'));
    await Promise.resolve();
    expect(seen).toEqual([]);
    await once(watcher, 'close');
    await settle(fs, dir);
    expect(seen).toEqual(['watcher', Buffer.of(0xff)]);
  });

  onMemoryAndDisk('a signal closes a watcher, even one that has already aborted', async (fs) => {
    const controller = new AbortController();
    const closed = [controller.signal, AbortSignal.abort()].map((signal) => once(fs.watch('.', { signal }), 'close'));
    controller.abort();
    expect(await Promise.all(closed)).toEqual([[], []]);
  });

  sameAsDisk('watchers of one file take turns, under the name that the first used', async (fs, dir) => {
    fs.writeFileSync('file', '');
    fs.linkSync('file', 'other');
    const events = [];
    const watchers = ['file', 'other'].map((path) => fs.watch(path, (...event) => events.push([path, ...event])));
    fs.writeFileSync('other', 'text');
    fs.chmodSync('file', 0o600);
    await settle(fs, dir);
    for (const watcher of watchers) watcher.close();
    return events;
  });

  sameAsDisk('a copy is reported step by step', (fs, dir) => {
    fs.mkdirSync('top');
    fs.writeFileSync('file', 'text');
    const copy = (to, mode) => () => fs.copyFileSync('file', to, mode);
    return eventsOf(fs, dir, 'top', {}, [
      copy('top/a', 0),
      copy('top/a', 0),
      copy('top/b', fs.constants.COPYFILE_EXCL),
    ]);
  });

  sameAsDisk('what cannot be watched is refused', async (fs) => {
    fs.mkdirSync('locked', 0o300);
    fs.writeFileSync('file', '');
    const results = [];
    const wrong = [{ encoding: 'none' }, { signal: 1 }, { persistent: 1 }, { ignore: '' }, { ignore: [1] }];
    for (const recursive of [false, true]) {
      const cases = [
        ...['missing', 'locked', 'file/below', 5].map((path) => [path, {}]),
        ['missing', { throwIfNoEntry: false }],
        ...wrong.map((options) => ['file', options]),
      ];
      for (const [path, options] of cases) {
        results.push(await outcomeOf(() => fs.watch(path, { ...options, recursive }).close()));
      }
    }
    return results;
  });

  sameAsDisk('names can be ignored, where Node offers that', async (fs, dir) => {
    const results = [];
    for (const recursive of [false, true]) {
      fs.mkdirSync('top');
      const ignore = ['*.log', /^tmp/, (name) => name === 'skip'];
      const names = ['a.log', 'tmp1', 'skip', 'kept', 'kept/b.log', 'kept/c'];
      const steps = names.map((name) => () => fs.mkdirSync(`top/${name}`));
      results.push(await eventsOf(fs, dir, 'top', { ignore, recursive }, steps));
      fs.rmSync('top', { recursive: true });
    }
    return results;
  });

  sameAsDisk('a recursive watch reports a whole tree', (fs, dir) => {
    fs.mkdirSync('top/old', { recursive: true });
    fs.writeFileSync('top/old/file', '');
    fs.writeFileSync('outside', '');
    return eventsOf(fs, dir, 'top', { recursive: true }, [
      () => fs.appendFileSync('top/old/file', 'x'),
      () => fs.mkdirSync('top/a/b/c', { recursive: true }),
      () => fs.writeFileSync('top/a/b/c/file', 'text'),
      () => fs.renameSync('top/a/b', 'top/moved'),
      () => fs.appendFileSync('top/moved/c/file', 'x'),
      () => fs.symlinkSync('../outside', 'top/link'),
      () => fs.appendFileSync('outside', 'x'),
      () => fs.chmodSync('top/old', 0o700),
      () => fs.unlinkSync('top/old/file'),
      () => fs.rmSync('top/moved', { recursive: true }),
    ]);
  });
});

sameAsDisk('a recursive watch reports random changes', async (fs, dir) => {
  const path = fc
    .array(fc.constantFrom('a', 'ab', 'b'), { minLength: 1, maxLength: 3 })
    .map((names) => `top/${names.join('/')}`);
  const change = fc.oneof(
    fc.tuple(fc.constant('mkdirSync'), path, fc.constant({ recursive: true })),
    fc.tuple(fc.constantFrom('writeFileSync', 'appendFileSync'), path, fc.constant('text')),
    fc.tuple(fc.constantFrom('unlinkSync', 'rmdirSync'), path),
    fc.tuple(fc.constantFrom('renameSync', 'linkSync'), path, path),
  );
  const results = [];
  for (const changes of fc.sample(fc.array(change, { minLength: 30, maxLength: 30 }), {
    seed: 1,
    numRuns: Number(process.env.WATCH_RUNS ?? 4),
  })) {
    fs.mkdirSync('top');
    const steps = changes.map(
      ([name, ...args]) =>
        () =>
          codeOf(() => fs[name](...args)),
    );
    const events = await eventsOf(fs, dir, 'top', { recursive: true }, steps);
    results.push(events.map((each, index) => `${changes[index].slice(0, 3)}: ${each}`));
    fs.rmSync('top', { recursive: true });
  }
  return results;
});

describe('promises.watch', () => {
  for (const recursive of [false, true]) {
    sameAsDisk(`events are yielded until the signal aborts, with recursive: ${recursive}`, async (fs, dir) => {
      fs.mkdirSync('top');
      const controller = new AbortController();
      const events = [];
      const loop = errorOf(async () => {
        for await (const event of fs.promises.watch('top', { recursive, signal: controller.signal })) {
          events.push([event, Object.getPrototypeOf(event) === null]);
        }
      });
      await settle(fs, dir);
      fs.writeFileSync('top/a', 'text');
      fs.mkdirSync('top/b');
      await settle(fs, dir);
      controller.abort('enough');
      const { name, code, cause } = await loop;
      return [events, name, code, cause];
    });
  }

  for (const options of [{}, { maxQueue: 2 }, { maxQueue: 1, overflow: 'error' }]) {
    sameAsDisk(`a busy loop keeps or loses events, with ${JSON.stringify(options)}`, async (fs, dir) => {
      fs.mkdirSync('top');
      const iterator = fs.promises.watch('top', options);
      const first = iterator.next();
      for (const name of 'abcd') fs.mkdirSync(`top/${name}`);
      await settle(fs, dir);
      const second = iterator.next().catch(describeError);
      await settle(fs, dir);
      fs.mkdirSync('top/late');
      return [await first, await second, await iterator.return()];
    });
  }

  sameAsDisk('wrong arguments reject the first step', (fs) => {
    const wrong = [
      null,
      { recursive: 1 },
      { persistent: 1 },
      { encoding: 'buffer' },
      { maxQueue: '' },
      { overflow: 1 },
    ];
    const cases = [
      [5],
      ['missing', { signal: AbortSignal.abort() }],
      ['missing'],
      ...wrong.map((each) => ['no', each]),
    ];
    return Promise.all(cases.map((args) => outcomeOf(() => fs.promises.watch(...args).next())));
  });
});

describe('watchFile', () => {
  const next = async (watcher) => (await once(watcher, 'change')).map((stats) => (stats.ino ? stats.size : 'missing'));

  onMemoryAndDisk('a file is reported as it appears, goes and comes back', async (fs) => {
    const put = (text) => {
      fs.writeFileSync('new', text);
      fs.mkdirSync('top', { recursive: true });
      fs.renameSync('new', 'top/file');
    };
    const watcher = fs.watchFile('top/file', { interval: 1 }, () => {});
    const seen = [await next(watcher)];
    const steps = [
      () => put('a'),
      () => fs.appendFileSync('top/file', 'b'),
      () => fs.renameSync('top', 'away'),
      () => put('abc'),
    ];
    for (const step of steps) {
      step();
      seen.push(await next(watcher));
    }
    fs.unwatchFile('top/file');
    await once(watcher, 'stop');
    expect(seen).toEqual([
      ['missing', 'missing'],
      [1, 'missing'],
      [2, 1],
      ['missing', 2],
      [3, 2],
    ]);
  });

  onMemoryAndDisk('links on the way are followed', async (fs) => {
    fs.symlinkSync('real/../real/file', 'link');
    const watcher = fs.watchFile('link', { interval: 1, bigint: true }, () => {});
    await next(watcher);
    fs.mkdirSync('ready');
    fs.writeFileSync('ready/file', 'a');
    fs.renameSync('ready', 'real');
    expect(await next(watcher)).toEqual([1n, 'missing']);
    fs.appendFileSync('real/file', 'b');
    expect(await next(watcher)).toEqual([2n, 1n]);
    fs.unwatchFile('link');
  });

  sameAsDisk('the process stays alive until unref has been called for each listener', (fs) => {
    const active = () => process.getActiveResourcesInfo().filter((kind) => /Timeout|StatWatcher/.test(kind)).length;
    const before = active();
    const [first, second, third] = [() => {}, () => {}, () => {}];
    const watcher = fs.watchFile('file', first);
    const steps = [
      () => fs.watchFile('file', second),
      () => fs.watchFile('file', third),
      () => watcher.unref(),
      () => fs.unwatchFile('file', third),
      () => fs.unwatchFile('file', third),
      () => watcher.unref(),
      () => watcher.unref(),
      () => watcher.ref(),
      () => watcher.ref().ref(),
      () => watcher.unref(),
      () => fs.unwatchFile('file', second),
    ];
    const alive = steps.map((step) => (step(), active() > before));
    fs.unwatchFile('file');
    expect(new Set(alive).size).toBe(2);
    return alive;
  });

  onMemoryAndDisk('a path has one watcher, which stops with its last listener', async (fs) => {
    const [one, two] = [() => {}, () => {}];
    const watcher = fs.watchFile('file', one);
    expect(fs.watchFile('./file', two)).toBe(watcher);
    fs.unwatchFile('file', one);
    expect(watcher.listeners('change')).toEqual([two]);
    fs.unwatchFile('file', two);
    await once(watcher, 'stop');
  });

  sameAsDisk('wrong arguments are refused', (fs) => {
    const cases = [[5], ['file'], ['file', {}], ['file', { interval: -1 }, () => {}]];
    return Promise.all(cases.map((args) => outcomeOf(() => fs.watchFile(...args))));
  });

  test('a file that may not be read, and so not watched, is looked at in each interval', async () => {
    using disk = newFileSystem();
    disk.fs.writeFileSync('file', '', { mode: 0o200 });
    const watcher = disk.fs.watchFile('file', { interval: 1 }, () => {});
    disk.fs.appendFileSync('file', 'x');
    expect(await next(watcher)).toEqual([1, 0]);
  });
});

test('closing the file system stops all watchers', async () => {
  const disk = newFileSystem();
  const { fs } = disk;
  const ends = [
    once(fs.watch('.'), 'close'),
    once(fs.watch('.', { recursive: true }), 'close'),
    once(fs.watchFile('.', jest.fn()), 'stop'),
    fs.promises.watch('.').next(),
  ];
  disk.close();
  expect(await Promise.all(ends)).toEqual([[], [], [], { done: true, value: undefined }]);
  for (const recursive of [false, true]) expect(() => fs.watch('.', { recursive })).toThrow(/closed/i);
});

test('a watcher keeps the process alive unless it is told not to', () => {
  using disk = newFileSystem();
  const timers = () => process.getActiveResourcesInfo().filter((name) => name === 'Timeout').length;
  const before = timers();
  disk.fs.watch('.', { persistent: false });
  const watcher = disk.fs.watch('.');
  expect([timers(), watcher.unref() && timers(), watcher.ref() && timers()]).toEqual([before + 1, before, before + 1]);
});

test('an idle watcher does nothing', async () => {
  using disk = newFileSystem(undefined, { files: { 'top/file': '' } });
  disk.fs.watch('top', { recursive: true });
  disk.fs.watchFile('top/file', { interval: 1 }, jest.fn());
  const anyOperation = disk.faults.inject({ code: 'EIO' });
  await pause(20);
  expect(anyOperation.hits).toBe(0);
});

sameAsDisk('a recursive watch reports a file that moves to another directory', (fs, dir) => {
  fs.mkdirSync('top/b', { recursive: true });
  fs.writeFileSync('top/a', '');
  return eventsOf(fs, dir, 'top', { recursive: true }, [() => fs.renameSync('top/a', 'top/b/moved')]);
});
