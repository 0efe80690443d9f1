const assert = require('node:assert');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const os = require('node:os');
const path = require('node:path');
const { Files } = require('heapfs');
const { canary, pause, withCanary } = require('./canary.cjs');

const names = () => fs.readdirSync(canary).join();

module.exports = ({ describe, test, concurrently, beforeAll, beforeEach, afterEach, afterAll, useFileSystem }) => {
  describe('isolation', () => {
    const disk = useFileSystem(withCanary);

    describe('hooks', () => {
      let kept;
      beforeAll(async () => {
        await fs.promises.writeFile(`${canary}/all`, '');
        kept = disk.getPath(canary, 'path');
      });
      beforeEach(() => fs.writeFileSync(`${canary}/each`, '', { flag: 'wx' }));
      afterEach(() => fs.unlinkSync(`${canary}/each`));
      afterAll(() => assert.strictEqual(names(), 'all'));

      for (const name of ['first', 'second']) {
        test(`the ${name} test starts from what the hooks wrote`, () => {
          assert.strictEqual(names(), 'all,each');
          fs.writeFileSync(`${canary}/${name}`, '');
          Files.writeString(kept, name);
          assert.strictEqual(fs.readFileSync(`${canary}/path`, 'utf8'), name);
        });
      }

      describe('nested', () => {
        useFileSystem({ files: { [`${canary}/inner`]: '' } });
        beforeAll(() => fs.writeFileSync(`${canary}/nested`, ''));
        test('an inner block adds to the outer one', () => assert.strictEqual(names(), 'all,each,inner,nested'));
      });
    });

    describe('a sibling block', () => {
      test('sees nothing of the other’s hooks', () => assert.strictEqual(names(), ''));
    });

    describe('late timers', () => {
      let isSecondRunning = false;
      let late;
      test('a test leaves a timer, a descriptor, a stream and a watcher', () => {
        const descriptor = fs.openSync(`${canary}/open`, 'w');
        const stream = fs.createWriteStream(`${canary}/stream`);
        fs.watch(canary);
        fs.watchFile(`${canary}/open`, () => {});
        late = (async () => {
          while (!isSecondRunning) await pause(1);
          fs.writeFileSync(`${canary}/late`, '');
          assert.throws(() => fs.writeSync(descriptor, 'x'), { code: 'EBADF' });
          assert.ok(stream.destroyed);
          return names();
        })();
      });
      test('the timer writes to the files of its own test', async () => {
        isSecondRunning = true;
        assert.strictEqual(await late, 'late,open,stream');
        assert.strictEqual(names(), '');
      });
    });

    describe('a server from beforeAll', () => {
      const server = http.createServer((request, response) => {
        fs.writeFileSync(canary + request.url, '');
        response.end();
      });
      beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
      afterAll(() => void server.close());

      for (const name of ['one', 'two']) {
        test(`serves test ${name}`, async () => {
          const options = { host: '127.0.0.1', port: server.address().port, path: `/${name}`, agent: false };
          const [response] = await once(http.get(options), 'response');
          response.resume();
          assert.strictEqual(names(), name);
        });
      }
    });

    // More than run at once, so that some start from another's end.
    concurrently('concurrent tests', (concurrentTest) => {
      for (let number = 0; number < 12; number++) {
        concurrentTest(`test ${number} is alone`, async () => {
          fs.mkdirSync(`${canary}/${number}`);
          process.chdir(`${canary}/${number}`);
          await pause(12 - number);
          await fs.promises.writeFile('file', '');
          assert.strictEqual(names(), String(number));
          assert.strictEqual(path.resolve('file'), `${canary}/${number}/file`);
          assert.ok(disk.fs.existsSync('file'));
        });
      }
    });

    describe('the process', () => {
      test('cwd, chdir, resolve and relative paths agree', () => {
        assert.strictEqual(process.cwd(), '/work');
        process.chdir(canary);
        fs.writeFileSync('relative', '');
        assert.strictEqual([process.cwd(), disk.cwd(), path.resolve()].join(), [canary, canary, canary].join());
        assert.strictEqual(path.relative('.', `${canary}/relative`), names());
      });
      test('the next test is back, and has a temporary and a home directory', () => {
        assert.strictEqual(process.cwd(), '/work');
        assert.ok(fs.statSync(os.tmpdir()).isDirectory() && fs.statSync(os.homedir()).isDirectory());
        assert.strictEqual(fs.statSync('.').uid, process.getuid());
      });
    });
  });
};
