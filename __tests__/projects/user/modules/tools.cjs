const assert = require('node:assert');
const path = require('node:path');
const { cosmiconfig, cosmiconfigSync } = require('cosmiconfig');
const { ESLint } = require('eslint');
const { following, twiceWith, write } = require('./files.cjs');

module.exports = ({ describe, test, useFileSystem }, { load }) => {
  const twice = twiceWith(test);

  describe('tools read a configuration that the test wrote', () => {
    useFileSystem(following);

    twice('cosmiconfig, CommonJS', (n) => {
      write({ 'app.config.js': `module.exports = { n: ${n} };` });
      assert.strictEqual(cosmiconfigSync('app').search().config.n, n);
      write({ 'app.config.js': 'module.exports = { n: 3 };' });
      assert.strictEqual(cosmiconfigSync('app').search().config.n, 3);
    });

    if (!load) return;
    twice('cosmiconfig, an ES module', async (n) => {
      write({ 'app.config.mjs': `export default { n: ${n} };` });
      assert.strictEqual((await cosmiconfig('app').search()).config.n, n);
    });

    twice('ESLint', async (n) => {
      write({
        'eslint.config.mjs': `import { defineConfig } from 'eslint/config';
          export default defineConfig({ rules: { 'no-debugger': ${n} } });`,
        'a.js': 'debugger;',
      });
      const [{ messages }] = await new ESLint().lintFiles(['a.js']);
      assert.deepStrictEqual([messages.length, messages[0].severity], [1, n]);
    });

    twice('Prettier', async (n) => {
      const prettier = await load('prettier');
      write({ 'prettier.config.js': `export default { tabWidth: ${n} };`, 'package.json': { type: 'module' } });
      const options = await prettier.resolveConfig(path.resolve('a.js'), { useCache: false });
      assert.strictEqual(await prettier.format('{a}', { ...options, parser: 'babel' }), `{\n${' '.repeat(n)}a;\n}\n`);
    });
  });
};
