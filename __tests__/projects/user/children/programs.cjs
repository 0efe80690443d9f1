const assert = require('node:assert/strict');
const { execFileSync, execSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const crossSpawn = require('cross-spawn');
const esbuild = require('esbuild');
const execa = require('execa');
const { simpleGit } = require('simple-git');

const read = (file) => fs.readFileSync(file, 'utf8');

module.exports = ({ describe, test, useFileSystem }) => {
  describe('programs', () => {
    const files = { '~/.gitconfig': '[user]\nname = Test\nemail = test@example.com', a: 'first' };
    useFileSystem({ follow: ['children'], onEscape: 'throw', files });

    test('git commits and checks out', () => {
      execSync('git init -qb main && git add . && git commit -qm first && git checkout -qb other');
      fs.writeFileSync('a', 'second');
      execSync('git commit -qam second && git checkout -q main');
      assert.deepEqual([read('a'), read('.git/HEAD')], ['first', 'ref: refs/heads/main\n']);
    });

    test('simple-git sees a change', async () => {
      const git = simpleGit(process.cwd());
      await git.init().add('.').commit('first');
      fs.writeFileSync('a', 'second');
      assert.deepEqual((await git.status()).modified, ['a']);
    });

    test('execa and cross-spawn run in the twin', async () => {
      await execa('cp', ['a', 'b']);
      crossSpawn.sync('cp', ['b', 'c']);
      assert.equal(read('c'), 'first');
    });

    test('a Node program of the project works on the test’s files', () => {
      execFileSync(process.execPath, [path.join(__dirname, 'shout.cjs'), 'a']);
      assert.equal(read('a'), 'FIRST');
    });

    for (const word of ['one', 'two']) {
      test(`esbuild’s service builds for test ${word}`, async () => {
        fs.writeFileSync('word.js', `export default '${word}';`);
        fs.writeFileSync('in.js', `import word from './word.js'; console.log(word);`);
        await esbuild.build({ absWorkingDir: process.cwd(), entryPoints: ['in.js'], bundle: true, outfile: 'out.js' });
        assert.match(read('out.js'), new RegExp(`"${word}"`));
      });
    }
  });
};
