import fc from 'fast-check';
import { Configuration, newFileSystem } from '../../../src';
import { named } from './scene';

const matches = (pattern, path, configuration = Configuration.unix()) =>
  newFileSystem(configuration).getPathMatcher(pattern).matches(path);

test.each([
  ['glob:*.ts', 'a/b.ts', false],
  ['glob:**.ts', 'a/b.ts', true],
  ['glob:**/*.ts', 'b.ts', false],
  ['glob:?', '😀', true],
  ['glob:[!a-c]\\*', 'd*', true],
  ['glob:{a,b/*}', 'b/c', true],
  ['regex:a|b', 'ab', false],
  ['regex:.*\\.ts', 'a/b.ts', true],
])('%s on %s is %s', (pattern, path, expected) => {
  expect(matches(pattern, path)).toBe(expected);
});

test("it follows the file system's normalization", () => {
  expect(matches('glob:src/*.TS', 'SRC\\a.ts', Configuration.windows())).toBe(true);
  expect(matches('regex:A', 'a', Configuration.windows())).toBe(true);
  expect(matches('glob:e\u0301', 'é', Configuration.osX())).toBe(true);
  expect(matches('glob:e\u0301', 'é')).toBe(false);
});

test.each([
  ['glob:[a', 'PatternSyntaxException'],
  ['glob:{a,{b}}', 'PatternSyntaxException'],
  ['glob:a\\', 'PatternSyntaxException'],
  ['regex:(', 'PatternSyntaxException'],
  ['*.ts', 'IllegalArgumentException'],
  ['grep:a', 'UnsupportedOperationException'],
])('%s is a %s', (pattern, name) => {
  expect(() => matches(pattern, 'a')).toThrow(named(name));
});

test('a glob agrees with the regular expression that says the same', () => {
  const PARTS = { a: 'a', b: 'b', '/': '/', '*a': '[^/]*a', '**b': '.*b', '?': '[^/]', '{a,*/}': '(?:a|[^/]*/)' };
  const parts = fc.array(fc.constantFrom(...Object.keys(PARTS)), { maxLength: 8 });
  const disk = newFileSystem();
  const path = fc.stringMatching(/^[ab/]{0,12}$/).map((text) => disk.getPath(text));
  const agrees = (glob, subject) =>
    disk.getPathMatcher(`glob:${glob.join('')}`).matches(subject) ===
    new RegExp(`^${glob.map((part) => PARTS[part]).join('')}$`).test(String(subject));
  fc.assert(fc.property(parts, path, agrees), { seed: 2, numRuns: 2000 });
});

// A matcher that backtracks would not finish these in a lifetime.
test.each(['*a', '**a', '{*,**}a', '{*a,*c}'])('a glob of 200 times %s comes to an end', (part) => {
  const glob = `glob:${part.repeat(200)}b`;
  expect([matches(glob, 'a'.repeat(4000)), matches(glob, `${'a'.repeat(4000)}b`)]).toEqual([false, true]);
});

test("the errors for a bad pattern and a bad path have Java's getters", () => {
  const disk = newFileSystem();
  expect.assertions(2);
  try {
    disk.getPathMatcher('glob:{a{');
  } catch (error) {
    expect([error.getDescription(), error.getPattern(), error.getIndex()]).toEqual(['Cannot nest groups', '{a{', 2]);
  }
  try {
    disk.getPath('a\0');
  } catch (error) {
    expect([error.getReason(), error.getInput(), error.getIndex()]).toEqual(['Nul character not allowed', 'a\0', 1]);
  }
});
