import { newFileSystem } from '../../../../src';
import { codeOf } from '../../../support/outcome';

const fsWith = (files) => newFileSystem(undefined, { files }).fs;

test('directories whose paths have the same length and the same end stay apart', () => {
  const fs = fsWith({ '/a/source/file': 'a', '/b/source/file': 'b' });
  expect(['a', 'b', 'a'].map((top) => fs.readFileSync(`/${top}/source/file`, 'utf8'))).toEqual(['a', 'b', 'a']);
});

test('what one file system knows of a path means nothing to another', () => {
  const [one, other] = [fsWith({ '/top/file': 'one' }), fsWith({ '/first/file': '', '/top/file': 'other' })];
  expect([one, other, one].map((fs) => fs.readFileSync('/top/file', 'utf8'))).toEqual(['one', 'other', 'one']);
});

test('a path stops working when a newer directory that it passes through is removed', () => {
  const fs = fsWith({ '/top/file': '' });
  fs.mkdirSync('/newer');
  fs.statSync('/newer/../top/file');
  fs.rmdirSync('/newer');
  expect(codeOf(() => fs.statSync('/newer/../top/file'))).toBe('ENOENT');
});

test('a path through an absolute link follows the link as it is now', () => {
  const fs = fsWith({ '/old/inner/file': 'old', '/new/inner/file': 'new' });
  const read = (target) => {
    fs.rmSync('/link', { force: true });
    fs.symlinkSync(target, '/link');
    return fs.readFileSync('/link/inner/file', 'utf8');
  };
  expect(['/old', '/new', '/old'].map(read)).toEqual(['old', 'new', 'old']);
});

test('a link’s relative target does not become a path from the working directory', () => {
  const fs = fsWith({ '/top/target/file': '' });
  fs.symlinkSync('target', '/top/link');
  fs.statSync('/top/link/file');
  expect(codeOf(() => fs.statSync('target/file'))).toBe('ENOENT');
});
