const assert = require('node:assert/strict');
const { once } = require('node:events');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { Worker } = require('node:worker_threads');

const ECHO = path.join(__dirname, 'scripts', 'echo.cjs');
const REFUSAL = { code: 'ERR_HEAPFS_ESCAPE', message: /follow: \['workers'\]/ };

class Subclass extends Worker {}

/** @param Imported The class as `import` gives it. */
module.exports = ({ describe, test, useFileSystem }, Imported = Worker) => {
  describe('without follow, onEscape: throw', () => {
    useFileSystem({ onEscape: 'throw' });
    const escapes = {
      'a path': () => new Worker(ECHO),
      'a URL': () => new Worker(pathToFileURL(ECHO)),
      'source text': () => new Worker('', { eval: true }),
      'an imported class': () => new Imported(ECHO),
      'a subclass': () => new Subclass(ECHO),
    };
    for (const [name, escape] of Object.entries(escapes))
      test(`${name} is refused`, () => assert.throws(escape, REFUSAL));
  });

  describe('without follow', () => {
    useFileSystem({ cwd: '/in-memory', files: { 'tool.cjs': '' } });

    test('a relative path starts from the real working directory', async () => {
      const worker = new Subclass('./workers/scripts/echo.cjs', { workerData: 7 });
      assert.deepEqual([...(await once(worker, 'message'))], [7]);
    });

    test('a worker is of the class that made it', () => {
      assert.equal(new Worker('', { eval: true }).constructor, Worker);
      assert.ok(new Subclass('', { eval: true }) instanceof Subclass);
    });

    for (const [name, script] of [
      ['path', '/in-memory/tool.cjs'],
      ['URL', new URL('file:///in-memory/tool.cjs')],
    ]) {
      test(`a script in memory fails with the cause, by ${name}`, () => {
        const message = /'\/in-memory\/tool\.cjs' is only in memory\. heapfs: .*follow/;
        return assert.rejects(once(new Worker(script), 'exit'), { message });
      });
    }
  });
};
