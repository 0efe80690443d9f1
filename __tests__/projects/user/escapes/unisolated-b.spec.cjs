const assert = require('node:assert');
const fs = require('node:fs');
const { beforeEach, test } = require('node:test');
const { useFileSystem } = require('heapfs/node-test');
const { canary } = require('../scenarios/canary.cjs');

useFileSystem({ files: { [`${canary}/b`]: '' } });
beforeEach(() => fs.writeFileSync(`${canary}/hook-b`, ''));

test('file b has only its own files', () => assert.deepStrictEqual(fs.readdirSync(canary), ['b', 'hook-b']));
