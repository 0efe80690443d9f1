const assert = require('node:assert');
const fs = require('node:fs');
const { beforeEach, test } = require('node:test');
const { useFileSystem } = require('heapfs/node-test');
const { canary } = require('../scenarios/canary.cjs');

useFileSystem({ files: { [`${canary}/a`]: '' } });
beforeEach(() => fs.writeFileSync(`${canary}/hook-a`, ''));

test('file a has only its own files', () => assert.deepStrictEqual(fs.readdirSync(canary), ['a', 'hook-a']));
