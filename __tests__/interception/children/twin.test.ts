import '../../../src/entries/jest/setup';
import { realSystem } from '../../../src/backends/host/real-system';
import { onRealDisk, withFileSystem } from '../../../src/entries/jest';
import { newFileSystem } from '../../../src/index';

const PATHS = ['a', 'b', 'c', 'a/a', 'a/b', 'b/a', 'a/a/a'];
const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 24, 81, 258, 331];
const STEPS = 90;

const STEP_KINDS = [
  (fs, path, _other, text) => fs.writeFileSync(path, text),
  (fs, path, _other, text) => fs.appendFileSync(path, text),
  (fs, path) => fs.mkdirSync(path),
  (fs, path) => fs.unlinkSync(path),
  (fs, path) => fs.rmdirSync(path),
  (fs, path, other) => fs.renameSync(path, other),
  (fs, path, other) => fs.lstatSync(path).isFile() && fs.linkSync(path, other),
  (fs, path, _other, text) => fs.symlinkSync('abc'[text.length % 3], path),
  (fs, path, _other, text) => fs.chmodSync(path, 0o700 + text.length),
  (fs, path) => fs.readFileSync(path, 'utf8'),
  (fs, path) => fs.readdirSync(path).sort().join(),
];

function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    return error.code;
  }
}

function entriesOf(fs, directory) {
  return fs
    .readdirSync(directory)
    .sort()
    .map((name) => {
      const path = `${directory}/${name}`;
      const stats = fs.lstatSync(path);
      if (stats.isSymbolicLink()) return `${name} -> ${fs.readlinkSync(path)}`;
      const content = stats.isDirectory() ? entriesOf(fs, path) : `${stats.nlink} ${fs.readFileSync(path, 'utf8')}`;
      return [name, stats.mode, content];
    });
}

test.each(SEEDS)('steps on either side of a twin act as on one disk (seed %i)', (seed) => {
  let state = seed;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const model = newFileSystem();
  model.umask(realSystem().umask());

  withFileSystem({ follow: ['children'] }, (disk) => {
    disk.umask(realSystem().umask());
    onRealDisk((folder) => {
      const history = [];
      for (let count = 0; count < STEPS; count++) {
        const [kind, isReal] = [below(STEP_KINDS.length), below(2) === 0];
        const [path, other, text] = [
          PATHS[below(PATHS.length)],
          PATHS[below(PATHS.length)],
          `${count}`.repeat(below(4)),
        ];
        const take = (fs, top) => outcomeOf(() => STEP_KINDS[kind](fs, `${top}/${path}`, `${top}/${other}`, text));
        history.push(`${isReal ? 'real' : 'memory'} ${kind} ${path} ${other}`);
        expect([take(isReal ? realSystem().fs : disk.fs, folder), history]).toEqual([take(model.fs, '/work'), history]);
      }
      expect([entriesOf(realSystem().fs, folder), history]).toEqual([entriesOf(model.fs, '/work'), history]);
    });
    expect(entriesOf(disk.fs, '.')).toEqual(entriesOf(model.fs, '/work'));
  });
});
