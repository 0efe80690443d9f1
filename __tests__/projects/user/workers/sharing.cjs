const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const { SHARE_ENV, Worker } = require('node:worker_threads');
const { Configuration } = require('heapfs');
const { canary } = require('../scenarios/canary.cjs');
const { OBEY, Servant, inWorker } = require('./servant.cjs');

const read = (file) => fs.readFileSync(file, 'utf8');
const newCell = () => new Int32Array(new SharedArrayBuffer(4));

module.exports = ({ describe, test, concurrently, beforeAll, afterAll, useFileSystem, withFileSystem }) => {
  const following = { follow: ['workers'], onEscape: 'throw' };

  describe('a worker from beforeAll', () => {
    const disk = useFileSystem({ ...following, cwd: canary, files: { a: 'first', dir: { b: '' } } });
    let servant;
    beforeAll(() => void (servant = new Servant()));
    afterAll(() => servant.terminate());

    test('reads and writes in each form', async () => {
      await servant.run(async (require) => {
        const fs = require('fs');
        fs.writeFileSync('sync', fs.readFileSync('a'));
        await require('util').promisify(fs.copyFile)('sync', 'callback');
        await fs.promises.rename('callback', 'promise');
        await (await import('node:fs/promises')).appendFile('promise', '!');
        await fs.promises.rm('dir', { recursive: true });
      });
      assert.deepEqual([fs.readdirSync('.').join(), read('promise')], ['a,promise,sync', 'first!']);
    });

    test('has the next test’s files, and Node’s errors', async () => {
      const reading = servant.run((require) => require('fs').readFileSync('sync'));
      await assert.rejects(reading, { code: 'ENOENT', syscall: 'open', path: 'sync' });
    });

    test('sees links, attributes and listings', async () => {
      fs.symlinkSync('a', 'link');
      const seen = await servant.run((require) => {
        const fs = require('fs');
        fs.chmodSync('link', 0o600);
        fs.utimesSync('a', 1, 2);
        const kinds = fs.readdirSync('.', { withFileTypes: true }).map((entry) => entry.isDirectory());
        return [fs.realpathSync('link'), fs.statSync('link').ino, kinds];
      });
      const { ino, mode, mtimeMs } = fs.statSync('a');
      assert.deepEqual([...seen, mode, mtimeMs], [`${canary}/a`, ino, [false, true, false], 0o100600, 2000]);
    });

    test('uses streams and file handles', async () => {
      const content = Buffer.from(Array.from({ length: 200_000 }, (_, index) => index % 251));
      fs.writeFileSync('big', content);
      await servant.run(async (require) => {
        const fs = require('fs');
        await require('stream/promises').pipeline(fs.createReadStream('big'), fs.createWriteStream('copy'));
        const handle = await fs.promises.open('a', 'r+');
        await handle.read(Buffer.alloc(2), 0, 2);
        await handle.write((await handle.readFile('utf8')).toUpperCase());
        await handle.close();
      });
      assert.deepEqual([fs.readFileSync('copy').equals(content), read('a')], [true, 'firstRST']);
    });

    test('shares descriptors with the test, both ways', async () => {
      const given = fs.openSync('out', 'w');
      const opened = await servant.run((require, fd) => {
        require('fs').writeSync(fd, 'worker ');
        return require('fs').openSync('a');
      }, given);
      fs.writeSync(given, read(opened));
      assert.equal(read('out'), 'worker first');
    });

    test('cannot use a descriptor from an earlier test', async () => {
      const fd = await withFileSystem({ ...following, files: { a: '' } }, () =>
        servant.run((require) => require('fs').openSync('a', 'r+')),
      );
      await assert.rejects(
        servant.run((require, fd) => require('fs').writeSync(fd, 'x'), fd),
        { code: 'EBADF' },
      );
    });

    test('watches the test’s changes, and the test its', async () => {
      await servant.run((require) => {
        const watcher = require('fs').watch('dir');
        globalThis.heard = require('events')
          .once(watcher, 'change')
          .finally(() => watcher.close());
      });
      const watcher = fs.watch('a');
      const heard = once(watcher, 'change');
      fs.mkdirSync('dir/new');
      const event = await servant.run((require) => (require('fs').appendFileSync('a', '.'), globalThis.heard));
      assert.deepEqual([event, (await heard).join()], [['rename', 'new'], 'change,a']);
      watcher.close();
    });

    test('follows the working directory, and cannot change it', async () => {
      process.chdir('dir');
      process.umask(0o027);
      const seen = await servant.run((require) => [
        require('path').resolve('b'),
        require('os').tmpdir(),
        process.umask(),
      ]);
      assert.deepEqual(seen, [`${canary}/dir/b`, os.tmpdir(), 0o027]);
      await assert.rejects(
        servant.run(() => process.chdir('..')),
        { code: 'ERR_WORKER_UNSUPPORTED_OPERATION' },
      );
    });

    test('meets fault rules', async () => {
      disk.faults.inject({ op: 'write', code: 'ENOSPC' });
      await assert.rejects(
        servant.run((require) => require('fs').writeFileSync('a', 'x')),
        { code: 'ENOSPC' },
      );
    });

    test('waits at a gate, while its other calls go on', async () => {
      const gate = disk.faults.inject({ op: 'read', path: '**/a', gate: true });
      await servant.run((require) => void (globalThis.reading = require('fs').promises.readFile('a', 'utf8')));
      await gate.reached();
      await servant.run((require) => require('fs').promises.writeFile('a', 'later'));
      gate.open();
      assert.equal(await servant.run(() => globalThis.reading), 'later');
    });

    test('shows the running test’s platform', () =>
      withFileSystem({ ...following, configuration: Configuration.windows(), files: { 'Dir/a': 'x' } }, async () => {
        const seen = await servant.run((require) => {
          const file = require('path').resolve('DIR/A');
          return [process.platform, file, require('fs').readFileSync(file, 'utf8')];
        });
        assert.deepEqual(seen, ['win32', 'C:\\work\\DIR\\A', 'x']);
      }));

    test('refuses a test that does not share its files', () =>
      withFileSystem({}, () => {
        const writing = servant.run((require, file) => require('fs').writeFileSync(file, ''), `${canary}/out`);
        return assert.rejects(writing, /the test that is running now does not share its own/);
      }));

    test('refuses while several tests are running', async () => {
      let listing;
      const list = () => (listing ??= servant.run((require) => require('fs').readdirSync('.')));
      const tests = [1, 2].map(() => withFileSystem(following, () => Promise.resolve().then(list)));
      await assert.rejects(Promise.all(tests), /obey\.cjs' cannot use files now: several tests are running/);
    });

    test('is answered while the test is in Atomics.wait, and wakes it with notify alone', async () => {
      const cell = newCell();
      const work = servant.run((require, cell) => {
        for (let count = 0; count < 50; count++) require('fs').appendFileSync('count', '.');
        Atomics.notify(cell, 0);
      }, cell);
      assert.deepEqual([Atomics.wait(cell, 0, 0, 20_000), read('count').length], ['ok', 50]);
      await work;
    });

    test('leaves the other results of Atomics.wait as they are', () => {
      const results = [0, 5].map((timeout) => Atomics.wait(newCell(), 0, 0, timeout));
      assert.deepEqual([...results, Atomics.wait(newCell(), 0, 1)], ['timed-out', 'timed-out', 'not-equal']);
    });
  });

  describe('a test’s own worker', () => {
    useFileSystem({
      ...following,
      cwd: canary,
      env: { FROM_TEST: 'yes' },
      files: {
        'name.json': '"memory"',
        'main.cjs': `require('fs').writeFileSync('out', [require('./name.json'), require.main === module, process.argv.slice(1)].join());`,
        'main.mjs': `import fs from 'node:fs'; import { workerData } from 'node:worker_threads'; fs.writeFileSync('out', workerData);`,
      },
    });

    test('starts from a CommonJS script in memory', async () => {
      await once(new Worker('./main.cjs', { argv: ['more'] }), 'exit');
      assert.equal(read('out'), `memory,true,${canary}/main.cjs,more`);
    });

    test('starts from an ES module in memory', async () => {
      await once(new Worker(new URL(`file://${canary}/main.mjs`), { workerData: 'data' }), 'exit');
      assert.equal(read('out'), 'data');
    });

    test('starts from a script in memory on another platform', () => {
      const files = { 'main.cjs': `require('fs').writeFileSync('out', __filename);` };
      return withFileSystem({ ...following, configuration: Configuration.windows(), files }, async () => {
        await once(new Worker('C:\\work\\main.cjs'), 'exit');
        assert.equal(read('out'), 'C:\\work\\main.cjs');
      });
    });

    test('starts from source text, and its open files close at its end', async () => {
      const source = `const fs = require('fs'), fd = fs.openSync('out', 'w'); fs.writeSync(fd, String(fd));`;
      await once(new Worker(source, { eval: true, env: SHARE_ENV }), 'exit');
      assert.throws(() => fs.fstatSync(Number(read('out'))), { code: 'EBADF' });
    });

    test('has workers of its own, with the test’s variables and the usual flags', async () => {
      const flags = await inWorker(async (require, script) => {
        const nested = new (require('worker_threads').Worker)(script);
        const source = `(require) => (require('fs').writeFileSync('out', process.env.FROM_TEST), process.execArgv)`;
        nested.postMessage({ source });
        const [{ value }] = await require('events').once(nested, 'message');
        return value;
      }, OBEY);
      assert.deepEqual([read('out'), flags], ['yes', [...process.execArgv]]);
    });

    test('is refused by Node for what Node refuses', () => {
      assert.throws(() => new Worker('main.cjs'), { code: 'ERR_WORKER_PATH' });
      assert.throws(() => new Worker(OBEY, { execArgv: ['--title=x'] }), { code: 'ERR_WORKER_INVALID_EXEC_ARGV' });
    });
  });

  concurrently('tests that run at once', (test) => {
    useFileSystem(following);
    for (const name of ['one', 'two']) {
      test(`keep their own workers: ${name}`, async () => {
        await inWorker((require, name) => require('fs').writeFileSync(name, ''), name);
        assert.equal(fs.readdirSync('.').join(), name);
      });
    }
  });
};
