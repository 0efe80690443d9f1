const assert = require('node:assert');
const { once } = require('node:events');
const path = require('node:path');
const { pipeline } = require('node:stream/promises');
const chokidar = require('chokidar');
const fse = require('fs-extra');
const { glob, globSync } = require('glob');
const { rimraf } = require('rimraf');
const { canary } = require('./canary.cjs');

module.exports = ({ describe, test, useFileSystem }) => {
  describe('libraries', () => {
    const disk = useFileSystem({ files: { [canary]: {}, src: { 'a.js': 'a', lib: { 'b.js': 'b', 'c.md': 'c' } } } });
    const read = (file) => disk.fs.readFileSync(file, 'utf8');

    test('fs-extra copies, moves and streams', async () => {
      await fse.copy('src', `${canary}/copy`);
      await fse.move(`${canary}/copy/lib`, `${canary}/moved/lib`);
      fse.outputJsonSync(`${canary}/deep/er.json`, [1]);
      await pipeline(fse.createReadStream('src/a.js'), fse.createWriteStream(`${canary}/streamed`));
      assert.strictEqual(
        ['moved/lib/b.js', 'deep/er.json', 'streamed'].map((name) => read(`${canary}/${name}`)).join(),
        'b,[1]\n,a',
      );
    });

    test('glob finds files', async () => {
      const expected = [path.join('src', 'a.js'), path.join('src', 'lib', 'b.js')].join();
      assert.strictEqual((await glob('**/*.js')).sort().join(), expected);
      assert.strictEqual(globSync('**/*.js').sort().join(), expected);
    });

    test('rimraf removes a tree, and not the real directory of that name', async () => {
      await rimraf(['src', canary]);
      assert.ok(!disk.fs.existsSync('src') && !disk.fs.existsSync(canary));
    });

    test('chokidar hears of a new file', async () => {
      const watcher = chokidar.watch('src', { ignoreInitial: true });
      await once(watcher, 'ready');
      const added = once(watcher, 'add');
      disk.fs.writeFileSync('src/lib/new.js', '');
      assert.strictEqual((await added)[0], path.join('src', 'lib', 'new.js'));
      await watcher.close();
    });
  });
};
