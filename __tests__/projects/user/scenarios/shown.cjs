// Runs under the setup entry of the platform that HEAPFS_PLATFORM names.
const assert = require('node:assert');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const dependency = require('required-dependency');
const libraries = require('./libraries.cjs');

const EXPECTED = {
  unix: { sep: '/', EOL: '\n', platform: 'linux', cwd: '/work', tmpdir: '/tmp' },
  osx: { sep: '/', EOL: '\n', platform: 'darwin', cwd: '/work', tmpdir: '/var/folders/zz/heapfs/T' },
  windows: {
    sep: '\\',
    EOL: '\r\n',
    platform: 'win32',
    cwd: 'C:\\work',
    tmpdir: 'C:\\Users\\user\\AppData\\Local\\Temp',
  },
}[process.env.HEAPFS_PLATFORM];

const { O_APPEND, O_CREAT, O_EXCL, O_WRONLY } = fs.constants;

/** With flags that were read at load, as the package tmp reads them. */
async function writeWithFlags(file) {
  const create = () => fs.closeSync(fs.openSync(file, O_CREAT | O_EXCL | O_WRONLY));
  create();
  assert.throws(create, { code: 'EEXIST' });
  for (const text of 'ab') fs.writeFileSync(file, text, { flag: O_APPEND | O_WRONLY });
  await once(fs.createWriteStream(file, { flags: O_APPEND | O_WRONLY }).end('c'), 'close');
  assert.strictEqual(fs.readFileSync(file, 'utf8'), 'abc');
}

module.exports = (runner, imported) => {
  const { describe, test, useFileSystem } = runner;

  describe('a platform from load on', () => {
    const disk = useFileSystem();

    test('is what packages saw as they loaded, while they still read their own files', () => {
      assert.deepStrictEqual(dependency.atLoad, EXPECTED);
      assert.strictEqual(dependency.nameAtLoad, 'required-dependency');
      if (!imported) return;
      assert.deepStrictEqual(imported.atLoad, { sep: EXPECTED.sep, EOL: EXPECTED.EOL });
      assert.strictEqual(imported.nameAtLoad, 'imported-dependency');
    });

    test('is the default, and has the directories that were seen at load', () => {
      assert.strictEqual(disk.configuration.platform, EXPECTED.platform);
      for (const directory of [EXPECTED.cwd, EXPECTED.tmpdir]) fs.writeFileSync(path.join(directory, 'a'), '');
      assert.strictEqual(Object.keys(disk.toJSON()).length, 2);
    });

    test('gave its flags at load', () => writeWithFlags('a'));

    test('leaves the project’s modules to the host', () => {
      disk.load({ 'settings.txt': 'shown' });
      assert.strictEqual(require(path.resolve(__dirname, '../src/lazy.cjs')).settings, 'shown');
    });
  });

  describe('a test without a file system', () => {
    test('sees the platform, and keeps the real disk', async () => {
      assert.strictEqual(process.platform, EXPECTED.platform);
      assert.strictEqual(fs.readFileSync(path.resolve('assets', 'greeting.txt'), 'utf8'), 'from the real disk\n');
      const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-'));
      await writeWithFlags(path.join(directory, 'a'));
      assert.strictEqual(fs.readdirSync(directory).join(), 'a');
      fs.rmSync(directory, { recursive: true });
    });
  });

  libraries(runner);
};
