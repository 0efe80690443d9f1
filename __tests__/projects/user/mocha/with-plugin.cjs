const assert = require('node:assert');
const fs = require('node:fs');
const { canary } = require('../scenarios/canary.cjs');

globalThis.it('has what the plugin’s hooks wrote', () =>
  assert.deepStrictEqual(fs.readdirSync(canary), ['all', 'each']),
);
