/* global Deno */
import { pathToFileURL } from 'node:url';
import { withFileSystem } from 'heapfs/deno';
import { compare, titleOf } from '../shared/both-sides.mjs';

const PATHS = 'digits marked.json absent absent/a empty full link to-full dangling loop secret closed/a digits/a';
const bytes = (text) => new TextEncoder().encode(text);

/** What does not depend on the device or the clock. */
function steady(info) {
  const { isFile, isDirectory, isSymlink, isFifo, mode, size } = info;
  const types = Object.entries(info).map(([key, value]) => [key, value instanceof Date ? 'date' : typeof value]);
  return { isFile, isDirectory, isSymlink, isFifo, mode, size: isDirectory || size, types: types.sort() };
}

async function using(opening, action) {
  const file = await opening;
  try {
    return await action(file);
  } finally {
    file[Symbol.dispose]();
  }
}

/** Each gets `Deno`, or a stand-in that leads to the synchronous forms. */
const ON_EACH_PATH = [
  (D, path) => D.readFile(path),
  (D, path) => D.readTextFile(path),
  (D, path) => D.readTextFile(pathToFileURL(path)),
  (D, path) => D.writeFile(path, bytes('é')),
  (D, path) => D.writeTextFile(path, 'a', { append: true }),
  (D, path) => D.writeTextFile(path, 'a', { create: false }),
  (D, path) => D.writeTextFile(path, 'a', { createNew: true }),
  (D, path) => D.writeTextFile(path, 'a', { mode: 0o666 }),
  async (D, path) => steady(await D.stat(path)),
  async (D, path) => steady(await D.lstat(path)),
  async (D, path) => (await Array.fromAsync(D.readDir(path))).sort((a, b) => (a.name < b.name ? -1 : 1)),
  (D, path) => D.readLink(path),
  (D, path) => D.realPath(path),
  (D, path) => D.mkdir(path),
  (D, path) => D.mkdir(path, { recursive: true, mode: 0o750 }),
  (D, path) => D.remove(path),
  (D, path) => D.remove(path, { recursive: true }),
  (D, path) => D.truncate(path),
  (D, path) => D.truncate(path, 12),
  (D, path) => D.chmod(path, 0o711),
  (D, path) => D.chown(path, null, Deno.gid()),
  (D, path) => D.chown(path, 0, null),
  async (D, path) => [await D.utime(path, 5.5, new Date(7000)), Deno.statSync(path).atime, Deno.statSync(path).mtime],
  ...['rename', 'copyFile', 'link', 'symlink'].flatMap((name) =>
    [(D, path) => D[name](path, 'new'), (D, path) => D[name]('digits', path)].map((action) =>
      Object.assign(action, { label: name }),
    ),
  ),
  (D, path) => D.rename('empty', path),
  (D, path) => using(D.create(path), (file) => file instanceof Deno.FsFile),
  (D, path) => using(D.open(path), (file) => file.readSync(new Uint8Array(4))),
  (D, path) => [Deno.chdir(path), Deno.cwd()],
  async (D, dir) => {
    const made = [await D.makeTempDir({ dir, prefix: 'p', suffix: 's' }), await D.makeTempFile({ dir })];
    const modes = made.map((path) => Deno.statSync(path).mode);
    for (const path of made) Deno.removeSync(path);
    return [modes, made[0].startsWith(`${dir}/p`), made[0].endsWith('s')];
  },
];

const FLAGS = ['read', 'write', 'append', 'truncate', 'create', 'createNew'];
const everyOpen = Array.from({ length: 2 ** FLAGS.length }, (_, bits) =>
  Object.fromEntries(FLAGS.map((flag, index) => [flag, Boolean(bits & (1 << index))])),
);
const forBoth = { read: true, write: true };

const OTHERS = [
  (D) => D.stat('a\0b'),
  (D) => D.stat(''),
  (D) => D.stat('a'.repeat(300)),
  (D) => D.stat(new URL('data:,a')),
  (D) => D.writeFile('a', 'not bytes'),
  (D) => D.makeTempFile({ prefix: 'a/' }),
  () => Deno.readFile('digits', { signal: AbortSignal.abort() }),
  () => Deno.writeTextFile('a', 'a', { signal: AbortSignal.abort() }),
  () => Deno.writeFile('a', new Blob(['streamed']).stream()),
  () => Deno.writeTextFile('digits', ReadableStream.from(['a', 'é']), { append: true }),
  () => [Deno.umask(0o077), Deno.writeTextFileSync('a', ''), Deno.umask(0o022)],
  async (D) => new Response((await D.open('digits')).readable).text(),
  async (D) => new Blob(['piped']).stream().pipeTo((await D.create('a')).writable),
  async (D) => {
    const file = await D.open('digits');
    await Array.fromAsync(file.readable);
    file.close();
  },
  (D, F) => using(D.open('digits'), (file) => F(file).write(bytes('a'))),
  (D, F) => using(D.open('digits'), (file) => F(file).truncate()),
  (D, F) => using(D.open('digits'), (file) => F(file).seek(-1, Deno.SeekMode.Current)),
  (D, F) => using(D.open('digits'), (file) => (file.close(), F(file).stat())),
  (D, F) =>
    using(D.open('digits', forBoth), async (opened) => {
      const [file, buffer] = [F(opened), new Uint8Array(4)];
      const results = [await file.read(buffer), await file.write(bytes('ab')), await file.seek(-1, Deno.SeekMode.End)];
      results.push(await file.read(buffer), await file.read(buffer), await file.read(new Uint8Array()));
      results.push(
        await file.seek(12n, Deno.SeekMode.Start),
        await file.write(bytes('z')),
        void (await file.truncate(14)),
      );
      results.push(await file.sync(), await file.syncData(), await file.utime(1, 2), (await file.stat()).mtime);
      return [results, buffer, steady(await file.stat()), opened.isTerminal()];
    }),
  (D, F) =>
    using(D.open('digits', { read: true, append: true }), async (file) => [
      await F(file).write(bytes('a')),
      await F(file).seek(0, Deno.SeekMode.Current),
    ]),
];

const describeError = (error) => [error.constructor.name, error.code, error.message];
const synchronous = (object) => new Proxy({}, { get: (_, name) => object[`${name}Sync`].bind(object) });

for (const [form, F] of Object.entries({ async: (object) => object, sync: synchronous })) {
  const test = (title, action) => Deno.test(`${form} ${title}`, () => compare(withFileSystem, action, describeError));
  for (const action of ON_EACH_PATH) {
    for (const path of PATHS.split(' '))
      test(`${path}: ${action.label ?? ''} ${titleOf(action)}`, () => action(F(Deno), path));
  }
  for (const action of OTHERS) test(titleOf(action), () => action(F(Deno), F));
}

for (const options of everyOpen) {
  for (const path of ['digits', 'absent']) {
    const action = () => using(Deno.openSync(path, options), (file) => file.writeSync(bytes('a')));
    Deno.test(`open ${path} ${JSON.stringify(options)}`, () => compare(withFileSystem, action, describeError));
  }
}
