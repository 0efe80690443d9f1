// npm run example: runs the tests on the program with its bug, then on the fixed one.
// It exits with 0 only if the bug is caught on osX and windows, and nothing else fails.
const assert = require('node:assert');
const { spawnSync } = require('node:child_process');

function failuresOf(heading, env) {
  console.log(`\n${heading}\n`);
  const args = [require.resolve('jest/bin/jest'), '--verbose', '--json', '--noStackTrace'];
  const options = { cwd: __dirname, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'inherit'] };
  const [{ assertionResults }] = JSON.parse(spawnSync(process.execPath, args, options).stdout).testResults;
  assert.equal(assertionResults.length, 6);
  return assertionResults.filter(({ status }) => status !== 'passed').map(({ fullName }) => fullName);
}

assert.deepEqual(failuresOf('1. The program as it was written. Two tests should fail.', { FIXED: '' }), [
  'Notebook (osX) gives a title a capital',
  'Notebook (windows) gives a title a capital',
]);
assert.deepEqual(failuresOf('2. The fixed program. All tests should pass.', { FIXED: 'yes' }), []);

console.log(`
The bug was caught. On macOS and Windows, todo.md and Todo.md are one file, so writing the
new note and removing the old one deleted it. On Linux the same code works.`);
