const assert = require('node:assert');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const importFresh = require('import-fresh');
const { canary, pause } = require('../scenarios/canary.cjs');
const { following, twiceWith, urlOf, write } = require('./files.cjs');

const PACKAGE = {
  name: 'own',
  exports: { '.': { import: './main.mjs', require: './main.cjs' }, './parts/*': './lib/*.js' },
  imports: { '#secret': './secret.js' },
};

module.exports = ({ describe, test, concurrently, describeEachPlatform, useFileSystem }, abilities) => {
  const twice = twiceWith(test);

  describeEachPlatform('require', following, (disk) => {
    twice('finds files without their extension, JSON and directories', (n) => {
      const main = write({
        'main.js': `module.exports = [require('./a'), require('./b'), require('./c'), require('./d')].join();`,
        'a.js': `module.exports = ${n};`,
        'b.json': `${n}`,
        'c/index.js': `module.exports = require('../a');`,
        'd/package.json': { main: 'start' },
        'd/start.js': `#!/usr/bin/env node\nmodule.exports = ${n};`,
      });
      assert.strictEqual(require(main), [n, n, n, n].join());
    });

    twice('finds a package by its exports and imports', (n) => {
      const main = write({
        'deep/main.js': `module.exports = require('own') + require('own/parts/x');`,
        'node_modules/own/package.json': PACKAGE,
        'node_modules/own/main.cjs': `module.exports = require('#secret');`,
        'node_modules/own/secret.js': `module.exports = ${n};`,
        'node_modules/own/lib/x.js': `module.exports = ${n * 10};`,
      });
      assert.strictEqual(require(main), n * 11);
      assert.throws(() => createRequire(main)('own/secret.js'), { code: 'ERR_PACKAGE_PATH_NOT_EXPORTED' });
      const found = require.resolve('own', { paths: [process.cwd()] });
      assert.strictEqual(found, path.resolve('node_modules/own/main.cjs'));
    });

    test('gives a module the paths of the platform', () => {
      const main = write({ 'a #1/main.js': `module.exports = [__filename, __dirname, require.resolve('./main')];` });
      assert.deepStrictEqual([...require(main)], [main, path.dirname(main), main]);
      assert.strictEqual(createRequire(urlOf(path.resolve('b.js'))).resolve('./a #1/main'), main);
    });

    test('gives a module the test’s fs and the project’s packages', () => {
      require(
        write({
          'main.js': `require('fs-extra').outputFileSync('${canary}/made', require('fs').readFileSync('a'));`,
          a: 'text',
        }),
      );
      assert.strictEqual(disk.fs.readFileSync(`${canary}/made`, 'utf8'), 'text');
      const main = write({ 'same.js': `module.exports = require('fs-extra');` });
      assert.strictEqual(require(main), require('fs-extra'));
    });

    twice('honours require.cache and import-fresh', (n) => {
      const main = write({ 'main.js': `module.exports = { n: ${n} };` });
      assert.strictEqual(require.cache[main], undefined);
      const first = require(main);
      write({ 'main.js': 'module.exports = { n: 3 };' });
      assert.deepStrictEqual(
        [first.n, require(main) === first, require.cache[main].exports === first],
        [n, true, true],
      );
      delete require.cache[main];
      assert.strictEqual(require(main).n, 3);
      write({ 'main.js': 'module.exports = { n: 4 };' });
      assert.strictEqual(importFresh(main).n, 4);
    });

    test('remembers neither a miss nor a failure', () => {
      const main = path.resolve('main.js');
      assert.throws(() => require(main), { code: 'MODULE_NOT_FOUND' });
      write({ 'main.js': `module.exports = require('./later');` });
      assert.throws(() => require(main), { code: 'MODULE_NOT_FOUND', message: /^Cannot find module '\.\/later'/ });
      write({ 'later.js': 'module.exports = 1;' });
      assert.strictEqual(require(main), 1);
    });
  });

  describe('require', () => {
    const disk = useFileSystem(following);

    test('loads a cycle, and a file behind a link once', () => {
      const main = write({
        'a.js': `exports.a = 1; exports.b = require('./b');`,
        'b.js': `module.exports = require('./link').a;`,
      });
      fs.symlinkSync('a.js', 'link.js');
      assert.strictEqual(require(main).b, 1);
    });

    test('meets faults', () => {
      const main = write({ 'main.js': '' });
      disk.faults.inject({ op: 'read', code: 'EIO' });
      assert.throws(() => require(main), { code: 'EIO' });
    });

    test('names the file of an error', () => {
      assert.throws(() => require(write({ 'bad.json': '{' })), { name: 'SyntaxError', message: /\/work\/bad\.json/ });
      assert.throws(() => require(write({ 'bad.js': '\nthrow new Error();' })), { stack: /\/work\/bad\.js:2:/ });
    });

    test('refuses a native addon', () => {
      assert.throws(() => require(write({ 'a.node': '' })), /needs a real file/);
    });

    twice('loads an ES module, or says why not', (n) => {
      const main = write({ 'main.mjs': `export { default } from './n.mjs';`, 'n.mjs': `export default ${n};` });
      if (abilities.requiresEsModules) assert.strictEqual(require(main).default, n);
      else assert.throws(() => require(main), { code: 'ERR_REQUIRE_ESM', message: /from memory only for import/ });
    });

    if (abilities.requiresTypeScript) {
      twice('loads TypeScript', (n) => {
        assert.strictEqual(require(write({ 'main.ts': `const n: number = ${n}; module.exports = n;` })), n);
      });
    }

    concurrently('at once', (concurrent) => {
      for (const n of [1, 2, 3]) {
        concurrent(`test ${n} keeps its own module`, async () => {
          const main = write({ 'main.js': `module.exports = { n: ${n} };` });
          const first = require(main);
          await pause(10);
          assert.deepStrictEqual([first.n, require(main) === first, require.cache[main].exports.n], [n, true, n]);
        });
      }
    });
  });
};
