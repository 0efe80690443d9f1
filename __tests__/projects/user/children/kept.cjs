// Keeps a function of child_process, and only then loads heapfs.
const assert = require('node:assert/strict');
const { execSync } = require('node:child_process');
require('heapfs/node-test/setup');
const { withFileSystem } = require('heapfs/node-test');

const refusal = { code: 'ERR_HEAPFS_ESCAPE', message: /Load heapfs first/ };
withFileSystem({ follow: true, onEscape: 'throw' }, () => assert.throws(() => execSync('touch escaped'), refusal));
