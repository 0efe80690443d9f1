const assert = require('node:assert');
const fs = require('node:fs');
const { once } = require('node:events');
const { createRequire } = require('node:module');
const path = require('node:path');
const { pipeline } = require('node:stream/promises');
const { promisify } = require('node:util');
const dependency = require('required-dependency');
const { canary, withCanary } = require('./canary.cjs');

const openedAtLoad = fs.openSync(path.join(__dirname, '../assets/greeting.txt'));

module.exports = ({ describe, test, useFileSystem, withFileSystem }) => {
  describe('reach', () => {
    const disk = useFileSystem(withCanary);
    const writers = {
      'require of fs': () => require('fs').writeFileSync,
      'require of node:fs': () => require('node:fs').writeFileSync,
      'fs.promises': () => fs.promises.writeFile,
      'require of fs/promises': () => require('fs/promises').writeFile,
      'util.promisify': () => promisify(fs.writeFile),
      createRequire: () => createRequire(__filename)('node:fs').writeFileSync,
      getBuiltinModule: () => process.getBuiltinModule('node:fs').writeFileSync,
      'getBuiltinModule of fs/promises': () => process.getBuiltinModule('fs/promises').writeFile,
      'a package’s function': () => dependency.writers.writeFileSync,
      'a package’s promise function': () => dependency.writers.writeFile,
    };
    for (const [name, writer] of Object.entries(writers)) {
      test(`${name} writes to memory`, async () => {
        await writer()(`${canary}/a`, name);
        assert.strictEqual(disk.fs.readFileSync(`${canary}/a`, 'utf8'), name);
      });
    }

    test('streams, handles and file URLs stay in memory', async () => {
      fs.writeFileSync('in', 'streamed');
      const output = fs.createWriteStream(require('node:url').pathToFileURL(`${canary}/out`));
      await pipeline(fs.createReadStream('in'), output);
      const handle = await fs.promises.open(`${canary}/out`, 'a');
      await once(fs.createWriteStream('', { fd: handle }).end('!'), 'close');
      assert.ok(output instanceof fs.WriteStream);
      assert.strictEqual(handle.fd, -1);
      assert.strictEqual(disk.fs.readFileSync(`${canary}/out`, 'utf8'), 'streamed!');
    });

    test('Utf8Stream stays in memory where Node has it', async () => {
      const stream = fs.Utf8Stream
        ? new fs.Utf8Stream({ dest: `${canary}/log` })
        : fs.createWriteStream(`${canary}/log`);
      stream.write('line');
      stream.end();
      await once(stream, 'close');
      assert.strictEqual(disk.fs.readFileSync(`${canary}/log`, 'utf8'), 'line');
    });

    test('every function of this Node’s fs is in memory', () => {
      const lacking = (facade, own) =>
        Object.keys(facade).filter((name) => /^[a-z]/.test(name) && facade[name] && !own[name]);
      const own = disk.fork().fs;
      assert.deepStrictEqual([...lacking(fs, own), ...lacking(fs.promises, own.promises)], []);
    });

    test('the real disk is hidden, and errors are errors', () => {
      assert.throws(
        () => fs.readFileSync(__filename),
        (error) => error instanceof Error && error.code === 'ENOENT',
      );
    });

    test('real descriptors stay real', () => {
      assert.strictEqual(fs.writeSync(1, ''), 0);
      assert.strictEqual(fs.fstatSync(openedAtLoad).size, 'from the real disk\n'.length);
    });

    test('a lazy require finds its module, whose code sees the memory', () => {
      disk.load({ 'settings.txt': 'lazy' });
      assert.strictEqual(require('../src/lazy.cjs').settings, 'lazy');
    });
  });

  describe('with a mount', () => {
    useFileSystem({ mount: [dependency.directory] });
    const disk = useFileSystem({ mount: { fixtures: 'assets' } });

    test('a package reads its own files, and a write stays in memory', () => {
      assert.strictEqual(dependency.readOwnName(), 'required-dependency');
      fs.appendFileSync('fixtures/greeting.txt', 'more');
      assert.strictEqual(disk.fs.readFileSync('/work/fixtures/greeting.txt', 'utf8'), 'from the real disk\nmore');
    });
  });

  describe('with a mount of a name in node_modules, which is a link under pnpm', () => {
    useFileSystem({ mount: ['node_modules/required-dependency'] });

    test('the package reads its own files', () => assert.strictEqual(dependency.readOwnName(), 'required-dependency'));
  });

  describe('without useFileSystem', () => {
    test('a test keeps the real disk', async () => {
      assert.strictEqual(fs.readFileSync('assets/greeting.txt', 'utf8'), 'from the real disk\n');
      assert.ok((await fs.promises.stat(__filename)) instanceof fs.Stats);
      assert.strictEqual(process.cwd(), path.dirname(__dirname));
    });

    test('withFileSystem holds for its action alone', async () => {
      const inside = withFileSystem(withCanary, async (disk) => {
        await fs.promises.writeFile(`${canary}/a`, 'inside');
        return disk.toJSON()[`${canary}/a`];
      });
      assert.ok(fs.existsSync(__filename));
      assert.strictEqual(await inside, 'inside');
    });
  });
};
