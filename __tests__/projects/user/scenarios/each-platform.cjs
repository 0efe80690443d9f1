const assert = require('node:assert');
const { execSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const url = require('node:url');
const fse = require('fs-extra');

const SEEN = {
  linux: ['/', '\n', '/work/a', 'file:///work/a', '/home/user', false],
  darwin: ['/', '\n', '/work/a', 'file:///work/a', '/Users/user', true],
  win32: ['\\', '\r\n', 'C:\\work\\a', 'file:///C:/work/a', 'C:\\Users\\user', true],
};

module.exports = ({ test, describeEachPlatform }) => {
  describeEachPlatform('each platform', { files: { a: 'text' } }, (disk) => {
    const { platform } = disk.configuration;

    test('is what is read at call time', () => {
      const fileUrl = url.pathToFileURL('a');
      const seen = [path.sep, os.EOL, path.resolve('a'), fileUrl.href, os.homedir(), fs.existsSync('A')];
      assert.deepStrictEqual(seen, SEEN[platform]);
      assert.deepStrictEqual([process.platform, os.platform()], [platform, platform]);
      assert.strictEqual(url.fileURLToPath(fileUrl), path.join(process.cwd(), 'a'));
      assert.strictEqual(fs.readFileSync(fileUrl, 'utf8'), 'text');
    });

    test('serves packages', async () => {
      const copy = path.join(await fs.promises.mkdtemp(path.join(os.tmpdir(), 'x')), 'deep', 'a');
      await fse.copy('a', copy);
      assert.strictEqual(disk.fs.readFileSync(copy, 'utf8'), 'text');
    });

    test('leaves the project’s paths and child processes to the host', () => {
      assert.strictEqual(typeof require(path.join(__dirname, '..', 'src', 'save.cjs')).save, 'function');
      assert.strictEqual(execSync('echo host', { encoding: 'utf8' }), 'host\n');
    });
  });
};
