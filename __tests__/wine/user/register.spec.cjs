const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { realText } = require('./real.cjs');
const { test } = require('./runner.cjs');

const read = (file) => fs.readFileSync(file, 'utf8');

test('the platform shows', () => assert.equal(process.platform, process.env.HEAPFS_PLATFORM ?? 'win32'));
test('the project shows', () => assert.equal(read(path.join(__dirname, 'assets', 'greeting.txt')), 'hello'));
test('a module loads', () => assert.equal(require('./assets/lazy.cjs').answer, 42));
test('the temporary directory is there', () => assert.ok(fs.mkdtempSync(path.join(os.tmpdir(), 'x-'))));

test('a write stays in memory', () => {
  fs.writeFileSync('new.txt', 'new');
  assert.equal(read(path.join(__dirname, 'new.txt')), 'new');
  assert.equal(realText('new.txt'), undefined);
});

test('coverage reaches the real disk', () => {
  const name = `${process.pid}.json`;
  fs.mkdirSync('coverage', { recursive: true });
  fs.writeFileSync(path.resolve('coverage', name), '{}');
  assert.equal(realText('coverage', name), '{}');
});

test('a module that was just written loads', () => {
  fs.writeFileSync('written.cjs', 'exports.name = "written";');
  assert.equal(require(path.resolve('written.cjs')).name, 'written');
});

if (process.platform === 'win32') {
  test('a child sees the temporary files, and its changes come back', () => {
    const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'x-'));
    fs.writeFileSync(path.join(directory, 'a.txt'), 'a');
    execFileSync(process.execPath, ['-e', 'fs.copyFileSync("a.txt", "b.txt")'], { cwd: directory, stdio: 'ignore' });
    assert.equal(read(path.join(directory, 'b.txt')), 'a');
  });
}
