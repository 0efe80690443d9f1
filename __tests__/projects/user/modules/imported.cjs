const assert = require('node:assert');
const path = require('node:path');
const { canary, pause } = require('../scenarios/canary.cjs');
const { following, twiceWith, urlOf, write } = require('./files.cjs');

module.exports = ({ describe, test, concurrently, describeEachPlatform, useFileSystem }, abilities) => {
  if (!abilities.load) return;
  const twice = twiceWith(test);
  const load = (files) => abilities.load(urlOf(write(files)));

  describeEachPlatform('import', following, (disk) => {
    twice('loads ES modules, CommonJS and JSON', async (n) => {
      const { values } = await load({
        'main.mjs': `import a from './a/a.js'; import { b } from './b.cjs'; import c from './c.json' with { type: 'json' };
          export const values = [a, b, c.c, (await import('./d.js')).d].join();`,
        'a/package.json': { type: 'module' },
        'a/a.js': `export default ${n};`,
        'b.cjs': `module.exports = require('./b2.cjs');`,
        'b2.cjs': `exports.b = ${n};`,
        'c.json': { c: n },
        'd.js': `export const d = ${n};`,
      });
      assert.strictEqual(values, [n, n, n, n].join());
    });

    twice('finds a package by its exports', async (n) => {
      const main = await load({
        'main.mjs': `export { default } from '@own/tool';`,
        'node_modules/@own/tool/package.json': { exports: { require: './none.cjs', import: './main.mjs' } },
        'node_modules/@own/tool/main.mjs': `export default ${n};`,
      });
      assert.strictEqual(main.default, n);
    });

    twice('works from a CommonJS module in memory', async (n) => {
      const main = write({ 'main.cjs': `module.exports = import('./n.mjs');`, 'n.mjs': `export default ${n};` });
      assert.strictEqual((await require(main)).default, n);
    });

    twice('shares a CommonJS module with require', async (n) => {
      const main = await load({
        'main.mjs': `import { createRequire } from 'node:module'; export { default } from './a.cjs';
          export const required = createRequire(import.meta.url)('./a.cjs');`,
        'a.cjs': `module.exports = { n: ${n} };`,
      });
      assert.deepStrictEqual([main.default.n, main.default === main.required], [n, true]);
    });

    test('gives import.meta the paths of the platform', async () => {
      const { meta } = await load({ 'a b/main.mjs': 'export const meta = import.meta;', 'a b/next.mjs': '' });
      const file = path.resolve('a b/main.mjs');
      assert.deepStrictEqual([meta.url, meta.filename, meta.dirname], [urlOf(file), file, path.dirname(file)]);
      if (meta.resolve) assert.strictEqual(meta.resolve('./next.mjs'), urlOf('a b/next.mjs'));
    });

    test('gives a module the test’s fs and the project’s packages', async () => {
      await load({
        'main.mjs': `import { readFileSync } from 'node:fs'; import fse from 'fs-extra';
          fse.outputFileSync('${canary}/made', readFileSync('a'));`,
        a: 'text',
      });
      assert.strictEqual(disk.fs.readFileSync(`${canary}/made`, 'utf8'), 'text');
    });

    test('does not remember a miss', async () => {
      await assert.rejects(abilities.load(urlOf('main.mjs')), /Cannot find|Failed to load/);
      assert.strictEqual((await load({ 'main.mjs': 'export default 1;' })).default, 1);
    });
  });

  describe('import', () => {
    useFileSystem(following);

    test('keeps a module, and loads it anew for another query', async () => {
      const first = await load({ 'main.mjs': 'export default {};' });
      assert.strictEqual((await load({ 'main.mjs': 'export default 2;' })).default, first.default);
      assert.strictEqual((await abilities.load(`${urlOf('main.mjs')}?again`)).default, 2);
    });

    test('loads a cycle', async () => {
      const main = await load({
        'a.mjs': `import { b } from './b.mjs'; export const a = 1, both = () => b();`,
        'b.mjs': `import { a } from './a.mjs'; export const b = () => a;`,
      });
      assert.strictEqual(main.both(), 1);
    });

    test('names what a module lacks', async () => {
      await assert.rejects(load({ 'main.mjs': `import './none.mjs';` }), /Cannot find module '.*none\.mjs'/);
    });

    if (abilities.importsTypeScript) {
      twice('loads TypeScript', async (n) => {
        const main = await load({
          'main.mts': `import { n } from './n.ts'; export const value: number = n;`,
          'n.ts': `export const n: number = ${n};`,
        });
        assert.strictEqual(main.value, n);
      });
    }

    concurrently('at once', (concurrent) => {
      for (const n of [1, 2, 3]) {
        concurrent(`test ${n} gets its own module`, async () => {
          await pause(5);
          const main = await load({ 'main.mjs': `export { n } from './n.mjs';`, 'n.mjs': `export const n = ${n};` });
          assert.strictEqual(main.n, n);
        });
      }
    });
  });
};
