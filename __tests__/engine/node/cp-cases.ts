import { promisify } from 'node:util';
import { outcomeOf } from '../../support/outcome';

const NODE_MAJOR = parseInt(process.versions.node);

// Each case copies one thing onto another. No directory has two entries, since ext4 lists them in no set order.

/** Each makes something at a path. `up` leads from there to the case's own directory. */
export const THINGS = {
  nothing: () => {},
  file: (fs, path) => fs.writeFileSync(path, path, { mode: 0o640 }),
  readOnlyFile: (fs, path) => fs.writeFileSync(path, path, { mode: 0o444 }),
  unreadableFile: (fs, path) => fs.writeFileSync(path, path, { mode: 0o200 }),
  directory(fs, path) {
    fs.mkdirSync(path, 0o750);
    fs.writeFileSync(`${path}/inner`, path);
  },
  readOnlyDirectory(fs, path) {
    THINGS.directory(fs, path);
    fs.chmodSync(path, 0o555);
  },
  unreadableDirectory: (fs, path) => fs.mkdirSync(path, 0o300),
  linkToFile: (fs, path, up) => fs.symlinkSync(`${up}aside/below/file`, path),
  linkToDirectory: (fs, path, up) => fs.symlinkSync(`${up}aside/below`, path),
  linkToParent: (fs, path, _up, home) => fs.symlinkSync(`${home}/aside`, path),
  danglingLink: (fs, path, up) => fs.symlinkSync(`${up}nowhere`, path),
};

export const OPTIONS = [
  { recursive: false },
  {},
  { force: false },
  { force: false, errorOnExist: true },
  { dereference: true },
  { dereference: true, force: false },
  { dereference: true, force: false, errorOnExist: true },
  { verbatimSymlinks: true },
  { preserveTimestamps: true },
  { mode: 1 },
  { filter: () => true, preserveTimestamps: true },
];

const FORMS = {
  sync: (fs) => fs.cpSync,
  callback: (fs) => promisify(fs.cp),
  promise: (fs) => fs.promises.cp,
};

/** Plays a case in the new directory `home`, and gives the outcome and all that is there afterwards. */
export async function play(fs, host, home, { source, destination, isNested, options, form }) {
  fs.mkdirSync(`${home}/aside/below`, { recursive: true });
  host.chdir(home);
  fs.writeFileSync('aside/below/file', 'aside');
  for (const [top, thing] of [
    ['from', source],
    ['to', destination],
  ]) {
    if (isNested && (top === 'from' || thing !== 'nothing')) fs.mkdirSync(top);
    THINGS[thing](fs, isNested ? `${top}/entry` : top, isNested ? '../' : '', home);
  }
  for (const path of ['from/entry/inner', 'from/entry', 'from/inner', 'from']) {
    if (fs.existsSync(path)) fs.utimesSync(path, 1000, 2000.0625);
  }
  const outcome = await outcomeOf(() => FORMS[form](fs)('from', 'to', { recursive: true, ...options }));
  return { outcome, tree: treeAt(fs, '.') };
}

/** It opens up each mode as it goes. */
export function treeAt(fs, directory) {
  return fs.readdirSync(directory).flatMap((name) => {
    const path = `${directory}/${name}`;
    const stats = fs.lstatSync(path);
    if (stats.isSymbolicLink()) return `${path} -> ${fs.readlinkSync(path)}`;
    const line = `${path} ${stats.mode.toString(8)} ${stats.mtimeMs < 1e12 ? stats.mtimeMs : 'now'}`;
    fs.chmodSync(path, 0o700);
    return stats.isFile() ? `${line} ${fs.readFileSync(path, 'utf8')}` : [line, ...treeAt(fs, path)];
  });
}

export function allCases() {
  const things = Object.keys(THINGS);
  const cases = combinations({
    source: things,
    destination: things,
    isNested: [false, true],
    options: OPTIONS,
    form: ['sync', 'promise'],
  });
  return cases.filter((each) => !isEndless(each) && !abortsNode(each));
}

/** These cases vary the way to the source and to the destination, and not what is there. */
export function allRoutes() {
  const routes = combinations({
    from: [
      'file',
      'dir',
      'dir/',
      'alias',
      'shortcut',
      'missing',
      'file/below',
      'locked/file',
      'loop',
      'empty',
      '/dev/null',
    ],
    to: [
      ...['new', 'new/', 'p/q/new', 'other', 'twin', 'other/below', 'other/p/new', 'dangling/new', 'loop', ''],
      ...[
        'dir',
        'dir/',
        'dir/in',
        'dir/p/in',
        'dir2',
        'alias',
        'alias/in',
        'alias/p/in',
        'out/link/in',
        'out/link/sub/in',
      ],
      ...['readOnly/new', 'readOnly/p/new', 'readOnly/file', 'locked/new'],
    ],
    options: [
      { recursive: false },
      { recursive: false, dereference: true },
      {},
      { dereference: true },
      { filter: () => true },
      { mode: 4 },
    ],
    form: ['sync', 'promise'],
  });
  return routes.filter(isComparable);
}

/** Leaves out what never ends on the disk, ends Node's process, or depends on a race or on the mounts. */
function isComparable({ from, to, options, form }) {
  const isDirectory = from.startsWith('dir') || (from === 'alias' && options.dereference);
  const isHiddenInside = from === 'alias' ? /^dir.*in$/ : /^alias\/p\/in$/;
  const isNative = form === 'sync' && NODE_MAJOR >= 22;
  const isMissed = isHiddenInside.test(to) || (isNative && /^alias\/.*in$|sub\/in$/.test(to));
  if (isDirectory && isMissed && options.recursive !== false) return false;
  if (isNative && (options.dereference ? from : to) === 'loop') return false;
  if (form !== 'sync' && /missing|below|locked|loop/.test(from) && /^other\/|locked|loop/.test(to)) return false;
  return !(from === '/dev/null' && options.mode);
}

export async function playRoute(fs, host, home, { from, to, options, form }) {
  for (const path of ['dir/sub', 'empty', 'out', 'readOnly', 'locked'])
    fs.mkdirSync(`${home}/${path}`, { recursive: true });
  host.chdir(home);
  for (const path of ['file', 'other', 'dir/sub/inner', 'readOnly/file', 'locked/file']) fs.writeFileSync(path, path);
  const links = { alias: 'dir', shortcut: 'file', 'out/link': `${home}/dir`, dangling: 'nowhere', loop: 'loop' };
  for (const [path, target] of Object.entries(links)) fs.symlinkSync(target, path);
  fs.linkSync('file', 'twin');
  fs.chmodSync('readOnly', 0o555);
  fs.chmodSync('locked', 0);
  const outcome = await outcomeOf(() => FORMS[form](fs)(from, to, { recursive: true, ...options }));
  return { outcome, tree: treeAt(fs, '.') };
}

function combinations(dimensions) {
  return Object.entries(dimensions).reduce(
    (partial, [key, values]) => partial.flatMap((each) => values.map((value) => ({ ...each, [key]: value }))),
    [{}],
  );
}

/** A directory is copied into itself, by way of two links, until the path is too long. */
function isEndless({ source, destination, options }) {
  return options.dereference && source === 'linkToParent' && destination === 'linkToDirectory';
}

/** From version 22, some failures of `cpSync` are C++ exceptions that nothing catches, and end the process. */
function abortsNode({ source, destination, isNested, options, form }) {
  if (form !== 'sync' || NODE_MAJOR < 22) return false;
  if (!isNested && (options.dereference ? source : destination) === 'danglingLink') return true;
  if (options.filter || options.recursive === false || NODE_MAJOR >= 26) return false;
  const isDirectory = /^(directory|readOnlyDirectory)$/.test(source);
  const isBlocked = isDirectory && isNested && /file|dangling/i.test(destination);
  const isDenied = source === 'linkToParent' && options.dereference && destination === 'readOnlyDirectory';
  return source === 'unreadableDirectory' || isBlocked || isDenied;
}
