// Written for the real disk: it knows nothing of heapfs. run.cjs checks that the project and the canary stay as they were.
const assert = require('node:assert');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const extra = require('fs-extra');
const { canary } = require('../scenarios/canary.cjs');
const { save } = require('../src/save.cjs');

const project = path.dirname(__dirname);
const scratch = fs.mkdtempSync(path.join(fs.realpathSync(os.tmpdir()), 'scratch-'));
fs.mkdirSync(`${canary}/at-load`);
process.on('exit', () => fs.rmSync('src', { recursive: true, force: true }));

module.exports = async () => {
  assert.strictEqual(process.cwd(), project);
  await extra.copy('assets', scratch);
  await extra.remove('assets');
  save(`${canary}/at-load/saved`, fs.readFileSync(`${scratch}/greeting.txt`));
  assert.strictEqual(fs.readFileSync(`${canary}/at-load/saved`, 'utf8'), 'from the real disk\n');
  assert.ok(!fs.existsSync(path.join(project, 'assets')));
  assert.match(fs.readFileSync('/proc/self/status', 'utf8'), /^Name:[^]*^Pid:/m);

  fs.writeFileSync('settings.txt', 'lazy');
  assert.strictEqual(require('../src/lazy.cjs').settings, 'lazy');
};
