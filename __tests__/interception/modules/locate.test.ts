import realFs from 'node:fs';
import path from 'node:path';
import { realSystem } from '../../../src/backends/host/real-system';
import { newOverlay } from '../../../src/entries/host';
import { Layers } from '../../../src/interception/modules/layers';
import { locate } from '../../../src/interception/modules/locate';
import { PlainTarget } from '../../../src/interception/plain-target';
import { onLinux, realTree } from '../../backends/host/real-tree';
import { play, randomOperations } from '../../backends/random-operations';

const REACH = { overlay: true, passThrough: undefined, follow: ['modules'], onEscape: 'throw' } as const;
const STYLE = { verb: 'require', conditions: ['node', 'require'], extensions: ['.js', '.json', '.node'] } as const;
const json = JSON.stringify;

const PROJECT = {
  'package.json': json({ name: 'project', exports: './lib/a.js', imports: { '#b': './lib/b.js' } }),
  'lib/a.js': '',
  'lib/b.js': '',
  'lib/c/index.js': '',
  'lib/link.js': { link: 'b.js' },
  'packages/linked/index.js': '',
  'node_modules/linked': { link: '../packages/linked' },
  'node_modules/plain/package.json': json({ main: 'one.js' }),
  'node_modules/plain/one.js': '',
  'node_modules/plain/two.js': '',
};

function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    return error.code;
  }
}

/** `null` removes a file. */
function change(fs, top, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(`${top}/${name}`), { recursive: true });
    if (text === null) fs.rmSync(`${top}/${name}`);
    else fs.writeFileSync(`${top}/${name}`, text);
  }
}

onLinux('under an overlay', () => {
  test.each([
    ['./a', { 'lib/a.js': 'new' }],
    ['./a', { 'lib/a.js': null }],
    ['./c', { 'lib/c.json': '1' }],
    ['./c/', { 'lib/c.js': 'new', 'lib/c/index.js': 'new' }],
    ['./c', { 'lib/c/package.json': json({ main: '../b' }) }],
    ['./link', { 'lib/b.js': 'new' }],
    ['./link.js', { 'lib/b.js': 'new' }],
    ['./new #1?', { 'lib/new #1?.js': '' }],
    ['project', { 'lib/a.js': 'new' }],
    ['#b', { 'lib/b.js': 'new' }],
    ['#none', { 'lib/b.js': 'new' }],
    ['linked', { 'packages/linked/index.js': 'new' }],
    ['plain', { 'lib/node_modules/plain.js': '' }],
    ['plain', { 'node_modules/plain/package.json': json({ main: 'two.js' }) }],
    ['plain/two', { 'node_modules/plain/two.js': 'new' }],
    ['plain/two', { 'node_modules/plain/package.json': json({ exports: './one.js' }) }],
    ['plain', { 'node_modules/plain/package.json': json({ exports: '../linked/index.js' }) }],
    ['@scope/new', { 'node_modules/@scope/new/index.js': '' }],
    ['plain', { 'unrelated.js': '' }],
  ])('%s after %j leads where Node’s require would', (specifier, files) => {
    const [top, twin] = [realTree(PROJECT), realTree(PROJECT)];
    const disk = newOverlay();
    change(disk.fs, top, files);
    change(realFs, twin, files);
    const resolve = (importer, request) => realSystem().modules.Module.createRequire(importer).resolve(request);
    const describe = (file, root, fs) => [path.relative(root, file), fs.readFileSync(file, 'utf8')];

    const importer = `${top}/lib/main.js`;
    const actual = outcomeOf(() => {
      const found = locate(new PlainTarget(disk, {} as never, REACH), { specifier, importer, style: STYLE });
      if (found?.space) return describe(found.file, top, disk.fs);
      return describe(resolve(found?.importer ?? importer, found?.specifier ?? specifier), top, realFs);
    });
    expect(actual).toEqual(outcomeOf(() => describe(resolve(`${twin}/lib/main.js`, specifier), twin, realFs)));
  });

  test.each([1, 2])('a file is the test’s own just if its content differs, with seed %i', (seed) => {
    const top = realTree({ 'a/a': '1', 'a/b/c': '2', 'a/c': { link: '../b' }, 'b/b': '3', c: { link: 'TOP/a/a' } });
    const names = ['a', 'b', 'c'];
    const below = (parents) => parents.flatMap((parent) => names.map((name) => `${parent}/${name}`));
    const paths = [...below([top]), ...below(below([top])), ...below(below(below([top])))];
    const contentIn = (fs, file) => outcomeOf(() => fs.readFileSync(file));
    const disk = newOverlay();
    const layers = new Layers(new PlainTarget(disk, {} as never, REACH));

    for (const operation of randomOperations(seed, 60, { prefix: `${top}/`, names, depth: 3, targets: ['a', 'b/b'] })) {
      play(operation, disk.fs);
      // A fork, so that the overlay meets no link that the operations have not led it to.
      const { fs } = disk.fork();
      const differing = paths.filter((file) => {
        const [own, real] = [contentIn(fs, file), contentIn(realFs, file)];
        return typeof own !== 'string' && (typeof real === 'string' || !own.equals(real));
      });
      expect(paths.filter((file) => layers.isOwn(file))).toEqual(differing);
    }
  });
});
