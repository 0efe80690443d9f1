const assert = require('node:assert');
const fs = require('node:fs');
const path = require('node:path');
const { twiceWith, write } = require('./files.cjs');

const real = (name) => path.join(__dirname, 'real', name);

module.exports = ({ describe, test, useFileSystem }, { load }) => {
  const twice = twiceWith(test);

  for (const [title, options] of [
    ['an overlay', { overlay: true }],
    ['a mount', { mount: real('') }],
  ]) {
    describe(`the project’s files under ${title}`, () => {
      useFileSystem({ ...options, follow: ['modules'] });

      twice('require finds a rewritten one, also through a real one', (n) => {
        write({ [real('value.cjs')]: `module.exports = ${n};` });
        assert.deepStrictEqual([require('./real/value.cjs'), require('./real/requires-value.cjs')], [n, n]);
      });

      test('a later test has the real one', () => assert.strictEqual(require('./real/value.cjs'), 'real'));

      test('a new one can use those beside it', () => {
        write({ [real('new.js')]: `module.exports = require('./value.cjs');` });
        assert.strictEqual(require('./real/new'), 'real');
      });

      if (options.overlay) {
        test('a removed one is missing', () => {
          fs.rmSync(real('value.cjs'));
          assert.throws(() => require('./real/value.cjs'), { code: 'MODULE_NOT_FOUND' });
        });
      }

      if (!load) return;
      twice('import finds a rewritten one, also through real ones', async (n) => {
        write({ [real('value.mjs')]: `export default ${n};` });
        assert.strictEqual((await load('./real/value.mjs')).default, n);
        assert.strictEqual((await load('./real/imports-it-indirectly.mjs')).default, n);
      });

      test('a later test imports the real one', async () => {
        assert.strictEqual((await load('./real/value.mjs')).default, 'real');
      });
    });
  }

  describe('real modules that were built on a rewritten one', () => {
    test('are loaded anew for the tests after it', async () => {
      assert.strictEqual(require('./real/requires-value.cjs'), 'real');
      if (load) assert.strictEqual((await load('./real/imports-it-indirectly.mjs')).default, 'real');
    });
  });
};
