const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { Volume } = require('heapfs/memfs');
const mock = require('heapfs/mock-fs');
const { realText } = require('./real.cjs');
const { afterEach, describe, test } = require('./runner.cjs');

const read = (file, from = fs) => from.readFileSync(file, 'utf8');

describe('heapfs/memfs', () => {
  test('a POSIX path is listed as it was given', () =>
    assert.equal(Volume.fromJSON({ '/app/a.txt': 'a' }).toJSON()['/app/a.txt'], 'a'));
  test('the host’s path.join finds a file', () =>
    assert.equal(read(path.join('/app', 'a.txt'), Volume.fromJSON({ '/app/a.txt': 'a' })), 'a'));
  test('the host’s path.resolve finds a file', () =>
    assert.equal(read(path.resolve('/app/a.txt'), Volume.fromJSON({ '/app/a.txt': 'a' })), 'a'));
  test('a relative key is in the project', () =>
    assert.equal(read(path.join(__dirname, 'a.txt'), Volume.fromJSON({ 'a.txt': 'a' })), 'a'));
  test('a key may be a path of the host', () =>
    assert.equal(read(__filename, Volume.fromJSON({ [__filename]: 'a' })), 'a'));
});

describe('heapfs/mock-fs', () => {
  afterEach(() => mock.restore());

  test('a relative key is in the project', () => {
    mock({ 'data/a.txt': 'a' });
    assert.equal(read(path.join(__dirname, 'data', 'a.txt')), 'a');
  });
  test('a key without a drive is on that of the project', () => {
    mock({ '/etc/a.txt': 'a' });
    assert.equal(read(path.resolve('/etc/a.txt')), 'a');
  });
  test('a key may name any drive', () => {
    mock({ 'Q:\\a.txt': 'a' });
    assert.equal(read('Q:/a.txt'), 'a');
  });
  test('the temporary directory is there', () => {
    mock();
    assert.ok(fs.mkdtempSync(path.join(os.tmpdir(), 'x-')));
  });
  test('load reads real files, and a change stays in memory', () => {
    mock({ assets: mock.load(path.join(__dirname, 'assets')) });
    fs.appendFileSync('assets/greeting.txt', '!');
    assert.equal(read('assets/greeting.txt'), 'hello!');
    assert.equal(realText('assets', 'greeting.txt'), 'hello');
  });
});
