const assert = require('node:assert');
const fs = require('node:fs');
const { test } = require('node:test');

test('a file without useFileSystem keeps the real disk', () => assert.ok(fs.existsSync(__filename)));
