import fc from 'fast-check';
import realFs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { Configuration, newFileSystem } from '../../../src';
import { sameAsDisk } from '../../support/on-memory-and-disk';
import { outcomeOf } from '../../support/outcome';

async function collect(iterable) {
  const all = [];
  for await (const each of iterable) all.push(each);
  return all;
}

const formsOf = (fs) => [fs.globSync, promisify(fs.glob), (...args) => collect(fs.promises.glob(...args))];

describe('on every Node', () => {
  const files = { src: { 'a.ts': '', 'B.TS': '', '.hidden.ts': '', deep: { 'c.ts': '', 'd.js': '' } } };

  test('each form finds the matches, and leaves out what is excluded', async () => {
    using disk = newFileSystem(Configuration.unix(), { files });
    for (const glob of formsOf(disk.fs)) {
      expect(await glob('**/*.{ts,js}')).toEqual(['src/a.ts', 'src/deep/c.ts', 'src/deep/d.js']);
      expect(await glob('**/*.ts', { cwd: 'src', exclude: ['deep'] })).toEqual(['a.ts']);
    }
  });

  test('braces that expand too far are refused', () => {
    using disk = newFileSystem(Configuration.unix(), { files: { 999: '' } });
    expect(disk.fs.globSync('{1..1000}')).toEqual(['999']);
    expect(() => disk.fs.globSync('{*a,*b}'.repeat(500))).toThrow('may not expand to more than');
  });

  test('thousands of alternatives are matched, and excluded', () => {
    using disk = newFileSystem(Configuration.unix(), { files: { 7: '', 4999: '', 5001: '', '{1}': '' } });
    expect(disk.fs.globSync('{{1..5000},{1}}')).toEqual(['7', '4999', '{1}']);
    expect(disk.fs.globSync('[0-9]*', { exclude: ['{1..5000}'] })).toEqual(['5001']);
  });

  test('a last dot leaves no separator', () => {
    expect(newFileSystem().fs.globSync('../.')).toEqual(['..']);
  });

  test('wildcards ignore case on macOS and Windows, where results have backslashes', () => {
    const find = (preset, pattern) => newFileSystem(preset, { files }).fs.globSync(pattern).sort();
    expect(find(Configuration.osX(), 'src/*.ts')).toEqual(['src/B.TS', 'src/a.ts']);
    expect(find(Configuration.windows(), 'src\\*.ts')).toEqual(['src\\B.TS', 'src\\a.ts']);
    expect(find(Configuration.windows(), 'C:/work/**/*.js')).toEqual(['C:\\work\\src\\deep\\d.js']);
  });
});

// Node has `glob` from version 22.
(realFs.glob ? describe : describe.skip)('where Node has glob', () => {
  function makeTree(fs) {
    for (const directory of ['a/a/b', 'a/b/c', 'a/.d/a', 'b/a', 'c']) {
      fs.mkdirSync(`up/up/up/top/${directory}`, { recursive: true });
      fs.writeFileSync(`up/up/up/top/${directory}/x.js`, '');
    }
    const links = { 'a/l': 'b', 'b/l': '..', 'c/a': 'nowhere', 'c/b': 'x.js', l: 'a' };
    for (const [path, target] of Object.entries(links)) fs.symlinkSync(target, `up/up/up/top/${path}`);
    fs.mkdirSync('up/up/up/top/c/locked', 0);
  }

  const show = (match) => (typeof match === 'string' ? match : [match.parentPath, match.name, match.isDirectory()]);
  /** Node gives the `Dirent` of a directory that it has reached by `..` that very name. */
  const isComparable = ([patterns, options]) => !options.withFileTypes || !patterns.join().includes('..');

  sameAsDisk('random patterns find the same, in the same order', async (fs, dir, host) => {
    makeTree(fs);
    host.chdir('up/up/up/top');
    const part = fc.constantFrom(...'** ** ** * * a a b l .d .* *.js x.js {a,b} [bc] ? @(a|l) !(a) . ..'.split(' '));
    const pattern = fc
      .tuple(
        fc.constantFrom('', '', '', '', './', `${dir}/up/up/up/top/`),
        fc
          .array(part, { minLength: 1, maxLength: 4 })
          .filter((parts) => parts.filter((each) => each === '..').length < 2),
        fc.constantFrom('', '', '', '/'),
      )
      .map(([start, parts, end]) => start + parts.join('/') + end);
    const optional = {
      cwd: fc.constantFrom('a', 'missing', `${dir}/up/up/up/top`, pathToFileURL(`${dir}/up/up/up/top/b`)),
      withFileTypes: fc.boolean(),
      followSymlinks: fc.boolean(),
      maxDepth: fc.nat(3),
      exclude: fc.constantFrom(['a/b'], ['**/*.js', 'b/**'], (entry) => (entry.name ?? entry) === 'b'),
    };
    const call = fc.tuple(fc.array(pattern, { minLength: 1, maxLength: 2 }), fc.record(optional, { requiredKeys: [] }));
    const results = [];
    for (const [index, args] of fc
      .sample(call.filter(isComparable), { seed: 1, numRuns: Number(process.env.GLOB_RUNS ?? 400) })
      .entries()) {
      const matches = await formsOf(fs)[index % 3](...args);
      results.push(`${index % 3} ${JSON.stringify(args)}: ${matches.filter(Boolean).map(show).join(' ')}`);
    }
    return results;
  });

  sameAsDisk('wrong arguments are refused', async (fs) => {
    const wrong = [null, { exclude: 'a' }, { exclude: [1] }, { followSymlinks: 1 }, { maxDepth: -1 }];
    const cases = [[1, {}], [null, {}], [[1], {}], ...wrong.map((options) => ['none', options])];
    const withCallback = (...args) => void fs.glob(...args, () => {});
    const calls = [...formsOf(fs), withCallback].flatMap((glob) => cases.map((args) => () => glob(...args)));
    return Promise.all(calls.map(outcomeOf));
  });
});
