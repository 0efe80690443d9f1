// Before 22.15, Node calls no hook for the imports of an ES module that require() loads.
const assert = require('node:assert');
const { withFileSystem } = require('heapfs/node-test');
const { canary, withCanary } = require('../scenarios/canary.cjs');
const { namespace, template, text, writers } = require('../src/required/index.js');

assert.strictEqual(text, "import fs from 'node:fs'");
assert.strictEqual(template, "\nimport path from 'node:path';\nimport './index.js';");

withFileSystem(withCanary, async (disk) => {
  const imported = await import('imported-dependency');
  assert.strictEqual(imported.writers, writers);
  for (const [name, write] of Object.entries({ ...writers, namespace: namespace.writeFileSync })) {
    await write(`${canary}/a`, name);
    assert.strictEqual(disk.toJSON()[`${canary}/a`], name);
  }
  assert.deepStrictEqual(require('rimraf').sync(`${canary}/*`, { glob: true }), true);
  assert.deepStrictEqual(disk.fs.readdirSync(canary), []);

  assert.strictEqual(require('../src/required/harmless-cycle.mjs').answer, 42);
  require('../src/required/cycle.mjs').writeFileSync(`${canary}/a`, 'from a cycle');
  assert.strictEqual(disk.toJSON()[`${canary}/a`], 'from a cycle');
});
