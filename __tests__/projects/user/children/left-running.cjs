const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');

/** The twin stays for this child to the end of the file, and tidy.cjs checks that it goes then. So it comes last. */
module.exports = ({ describe, test, beforeAll, useFileSystem }) => {
  describe('a child from beforeAll', () => {
    useFileSystem({ follow: ['children'] });
    let child;
    beforeAll(() => {
      child = spawn('cat', { stdio: ['pipe', 'ignore', 'ignore'] });
      for (const handle of [child, child.stdin]) handle.unref();
    });
    test('may be left running', () => assert.equal(child.exitCode, null));
  });
};
