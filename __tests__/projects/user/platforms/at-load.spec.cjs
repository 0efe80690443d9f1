// Runs under a platform's setup entry, which shows other names for the real directories.
const assert = require('node:assert');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, describe, test } = require('node:test');
const { useFileSystem } = require('heapfs/node-test');

const project = process.cwd();
const cache = fs.mkdtempSync(path.join(os.tmpdir(), 'cache-'));
fs.writeFileSync(path.join(cache, 'entry'), 'from load');
after(() => fs.rmSync(cache, { recursive: true }));

describe('with another working directory', () => {
  useFileSystem({ cwd: '/elsewhere' });
  test('the remembered ones exist', () => assert.ok([project, path.dirname(cache)].every(fs.existsSync)));
});

describe('with a mount', () => {
  useFileSystem({ mount: [path.join(project, 'assets'), cache] });
  test('they have their files', () => {
    assert.ok(fs.existsSync(path.join(project, 'assets', 'greeting.txt')));
    assert.equal(fs.readFileSync(path.join(cache, 'entry'), 'utf8'), 'from load');
  });
});

describe('with an overlay', () => {
  const disk = useFileSystem({ overlay: true });
  test('they have their files, which are not the test’s', () => {
    assert.equal(fs.readFileSync(path.join(cache, 'entry'), 'utf8'), 'from load');
    assert.deepEqual(disk.toJSON(), {});
  });
  test('the working directory is the project, unless the real disk has one of that name', (context) => {
    if (!fs.lstatSync(project).isSymbolicLink()) return context.skip();
    assert.ok(fs.existsSync(path.join(project, 'assets', 'greeting.txt')));
  });
});
