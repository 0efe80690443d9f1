import { promisify } from 'node:util';
import { onMemoryAndDisk, sameAsDisk } from '../../support/on-memory-and-disk';
import { outcomeOf } from '../../support/outcome';
import { THINGS, treeAt } from './cp-cases';

const FORMS = [(fs) => fs.rmSync, (fs) => promisify(fs.rm), (fs) => fs.promises.rm];
const PLACES = [
  ['top', 'top'],
  ['top', 'top/'],
  ['top/entry', 'top'],
  ['top/entry', 'top/entry', 0o555],
  ['top/entry', 'top', 0o555],
  ['top/entry', 'top', 0o666],
  ['top/entry', 'top/entry', 0o666],
  ['top', 'top/below'],
  ['top', 'n'.repeat(300)],
];

sameAsDisk('each kind of thing is removed from each kind of place', async (fs, dir, host) => {
  const results = [];
  for (const [name, make] of Object.entries(THINGS)) {
    for (const [path, target, mode] of PLACES) {
      for (const [form, pick] of FORMS.entries()) {
        const home = `${dir}/${results.length}`;
        fs.mkdirSync(`${home}/aside/below`, { recursive: true });
        host.chdir(home);
        fs.writeFileSync('aside/below/file', '');
        if (path !== 'top') fs.mkdirSync('top');
        make(fs, path, path === 'top' ? '' : '../', home);
        if (mode) fs.chmodSync('top', mode);
        const outcome = await outcomeOf(() => pick(fs)(target, { recursive: true, force: true }));
        results.push([`${name} ${path} ${target} ${mode} ${form}`, outcome, treeAt(fs, '.')]);
      }
    }
  }
  return results;
});

sameAsDisk('the error for a name that is not ASCII', (fs) => {
  fs.mkdirSync('locked/é', { recursive: true });
  fs.chmodSync('locked', 0o555);
  return outcomeOf(() => fs.rmSync('locked/é', { recursive: true }));
});

onMemoryAndDisk('an asynchronous rm does not overtake the open of an earlier stream', async (fs) => {
  for (const pick of FORMS.slice(1)) {
    fs.mkdirSync('top');
    fs.writeFileSync('top/file', 'text');

    const stream = fs.createReadStream('top/file', 'utf8');
    const [chunks] = await Promise.all([stream.toArray(), pick(fs)('top', { recursive: true })]);
    expect([chunks, fs.existsSync('top')]).toEqual([['text'], false]);
  }
});
