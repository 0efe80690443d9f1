const assert = require('node:assert');
const path = require('node:path');
const { urlOf, write } = require('./files.cjs');

const real = (name) => path.join(__dirname, 'real', name);
const REFUSED = { code: 'ERR_HEAPFS_ESCAPE', message: /has its own .*follow: \['modules'\]/ };

module.exports = ({ describe, test, useFileSystem, withFileSystem }, { load }) => {
  describe('without follow', () => {
    useFileSystem({ mount: real(''), onEscape: 'throw' });

    test('a module that is the same in memory is no escape', () => {
      assert.strictEqual(require('./real/value.cjs'), 'real');
    });

    test('a rewritten module is an escape', async () => {
      write({ [real('value.cjs')]: '', [real('value.mjs')]: '' });
      assert.throws(() => require('./real/value.cjs'), REFUSED);
      if (load) await assert.rejects(load('./real/value.mjs'), REFUSED);
    });

    test('the failure to load a module that is only in memory is explained', async () => {
      const explained = /\/work\/a\.[cm]js is only in the test’s files.*follow/;
      assert.throws(() => withFileSystem({}, () => require(write({ 'a.cjs': '' }))), { message: explained });
      if (load)
        await assert.rejects(
          withFileSystem({}, () => load(urlOf(write({ 'a.mjs': '' })))),
          { message: explained },
        );
    });
  });
};
