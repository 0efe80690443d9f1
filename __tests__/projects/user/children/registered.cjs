// Tests that were written for the real disk. They run under heapfs/register.
const assert = require('node:assert/strict');
const { execSync, fork, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'out-'));

module.exports = (test) => {
  test('a child shares a temporary folder from load time', () => {
    fs.writeFileSync(`${folder}/a`, 'A');
    execSync(`cat a ${folder}/a > b`, { cwd: folder });
    assert.equal(fs.readFileSync(`${folder}/b`, 'utf8'), 'AA');
  });

  test('a child’s write to the home directory stays in memory', () => {
    execSync('echo x > ~/.heapfs-child');
    assert.equal(fs.readFileSync(path.join(os.homedir(), '.heapfs-child'), 'utf8'), 'x\n');
    assert.throws(() => execSync(`test -e "$(cat)/.heapfs-child"`, { input: os.homedir() }), { status: 1 });
  });

  test('a forked child inherits the flags, and its writes come back', async () => {
    fs.writeFileSync(`${folder}/c`, 'quiet');
    const [status] = await once(fork(path.join(__dirname, 'shout.cjs'), ['c'], { cwd: folder }), 'close');
    assert.deepEqual([status, fs.readFileSync(`${folder}/c`, 'utf8')], [0, 'QUIET']);
  });

  test('a child may be left running', () => {
    const child = spawn('cat', { stdio: ['pipe', 'ignore', 'ignore'] });
    for (const handle of [child, child.stdin]) handle.unref();
    assert.equal(child.exitCode, null);
  });
};
