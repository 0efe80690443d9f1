// Installs heapfs a second time, as another package's dependency would be.
const fs = require('node:fs');
const path = require('node:path');

const original = path.dirname(require.resolve('heapfs/package.json'));
const copy = fs.mkdtempSync(`${original}-copy-`);
try {
  fs.cpSync(original, copy, { recursive: true });
  require(`${copy}/dist/entries/node-test/index.js`).withFileSystem({}, () => {});
} finally {
  fs.rmSync(copy, { recursive: true });
}
