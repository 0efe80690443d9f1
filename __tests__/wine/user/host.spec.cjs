const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { describe, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { Configuration, Files, FileSystems, file, newFileSystem } = require('heapfs');
const { copyIn, copyOut, newOverlay } = require('heapfs/host');
require('heapfs/zip');

const host = FileSystems.getDefault();
const greeting = path.join(__dirname, 'assets', 'greeting.txt');
const newDirectory = (parent = os.tmpdir()) => fs.mkdtempSync(path.join(parent, 'out-'));

test('a real path has its URI', () => assert.equal(host.getPath(greeting).toUri(), pathToFileURL(greeting).href));
test('a URL is read', () => assert.equal(Files.readString(FileSystems.getPath(pathToFileURL(greeting))), 'hello'));
test('a missing file is named', () =>
  assert.throws(() => Files.readString(host.getPath('missing')), { name: 'NoSuchFileException' }));

test('a real zip archive is written and read', () => {
  const archive = host.getPath(newDirectory(__dirname), 'a b.zip');
  for (const name of ['first.txt', 'second.txt']) {
    const zip = FileSystems.newFileSystem(archive, { create: true });
    Files.copy(host.getPath(greeting), zip.getPath(name));
    zip.close();
  }
  const zip = FileSystems.newFileSystem(`jar:${archive.toUri()}`);
  assert.deepEqual(zip.toJSON(), { '/first.txt': 'hello', '/second.txt': 'hello' });
  zip.close();
});

for (const preset of ['unix', 'osX', 'windows']) {
  describe(preset, () => {
    const configuration = Configuration[preset]();
    const files = { 'sub/é.txt': 'deep', empty: {}, 'locked.txt': file({ content: 'locked', mode: 0o444 }) };

    test('copyOut writes a tree', () => {
      const real = copyOut(newFileSystem(configuration, { files }), '.');
      assert.deepEqual(fs.readdirSync(real, { recursive: true }).sort(), ['empty', 'locked.txt', 'sub', 'sub\\é.txt']);
      assert.equal(fs.readFileSync(path.join(real, 'sub', 'é.txt'), 'utf8'), 'deep');
      assert.equal(fs.statSync(path.join(real, 'locked.txt')).mode & 0o200, 0);
    });

    test('copyOut replaces a file', () => {
      const real = newDirectory(__dirname);
      for (const text of ['old', 'new']) copyOut(newFileSystem(configuration, { files: { a: text } }), '.', real);
      assert.equal(fs.readFileSync(path.join(real, 'a'), 'utf8'), 'new');
    });

    test('copyIn shows a file at its real path', () => {
      const disk = newFileSystem(configuration);
      copyIn(disk, 'assets');
      assert.equal(disk.fs.readFileSync(greeting, 'utf8'), 'hello');
    });

    test('an overlay shows the project’s drive, and with Windows paths the other too', () => {
      const disk = newOverlay(configuration);
      assert.equal(disk.fs.readFileSync(greeting, 'utf8'), 'hello');
      assert.equal(disk.fs.existsSync(process.execPath), preset === 'windows');
    });
  });
}
