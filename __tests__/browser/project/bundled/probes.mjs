// Runs on Node and in each bundle. The results must be the same.
import * as heapfs from 'heapfs';
import memfs, { vol } from 'heapfs/memfs';
import * as provider from 'heapfs/provider';

const { Configuration, Files, FileSystems, diff, newFileSystem, symlink } = heapfs;
const FILES = { 'a.txt': 'añb€c', src: { 'Caf\u00e9.js': 'x', 'b.ts': 'y' }, link: symlink('a.txt') };

const describe = ({ name, code, message }) => `${name} ${code} ${message}`;
const outcomeOf = (action, show = describe) => Promise.resolve().then(action).catch(show);
const once = (emitter, name) => new Promise((resolve) => emitter.once(name, (...args) => resolve(args)));

async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

async function eventsOf(stream, act, last = 'close') {
  const events = [];
  for (const name of ['open', 'ready', 'finish', 'close', 'end']) stream.on(name, () => events.push(name));
  stream.on('error', (error) => events.push(describe(error)));
  if (stream.read) stream.on('data', (chunk) => events.push(`data ${chunk}`));
  const ended = once(stream, last);
  act?.(stream);
  await ended;
  return [events, stream.bytesRead, stream.bytesWritten, stream.pending, stream.destroyed];
}

/** Each gets a new file system of each preset. */
const ON_EACH_PRESET = {
  forms: async ({ fs }) => [
    fs.readFileSync('link', 'utf8'),
    await new Promise((resolve) => fs.readdir('src', (_error, names) => resolve(names))),
    (await fs.promises.stat('a.txt')).size,
  ],
  errors: ({ fs }) =>
    Promise.all([
      outcomeOf(() => fs.readFileSync('missing')),
      outcomeOf(() => fs.promises.unlink('src')),
      outcomeOf(() => fs.writeFileSync('f', 1n)),
      outcomeOf(() => fs.statSync(fs.readFileSync('a.txt').fill(0, 1))),
      outcomeOf(
        () => void fs.createReadStream('a\0'),
        ({ code }) => code,
      ),
      ...["it's\n", { a: [1, 'b'], 'c-d': null }, [], -0].map((value) => outcomeOf(() => fs.openSync('f', value))),
    ]),
  names: ({ fs }) => ['SRC/B.TS', 'src/Cafe\u0301.js'].map((name) => fs.existsSync(name)),
  paths: ({ path }) => [path.resolve('..', 'x/y'), path.relative('src', 'a.txt'), path.parse('/a/b.c'), path.sep],
  urls: ({ fs }) =>
    outcomeOf(
      () => fs.statSync(new URL('file://xn--caf-dma/share/a')),
      ({ code, path }) => [code, path],
    ),
  encodings({ fs }) {
    fs.writeFileSync('f', new Uint8Array([0xef, 0xbb, 0xbf, 0xfb, 0xff, 0xe2, 0x82, 0x61]));
    fs.appendFileSync('f', '\ud800');
    fs.appendFileSync('f', '-_8', 'base64url');
    return ['utf8', 'latin1', 'hex', 'base64', 'base64url', 'utf16le', 'ascii'].map((each) =>
      fs.readFileSync('f', each),
    );
  },
  async trees(disk) {
    await disk.fs.promises.cp('src', 'copy', { recursive: true });
    await disk.fs.promises.rm('src', { recursive: true });
    return [disk.fs.globSync('**/*.{js,ts}').sort(), disk.toJSON(), disk.toTree()];
  },
  async nio(disk) {
    const file = disk.getPath('src', 'new.txt');
    Files.writeString(file, 'é€', 'UTF-16');
    return [
      [...Files.readAllBytes(file)],
      [...Files.walk(disk.getPath('src'))].map(String),
      await outcomeOf(() => Files.createFile(file)),
    ];
  },
  async readStreams({ fs }) {
    const read = (options, act, last) => eventsOf(fs.createReadStream('a.txt', options), act, last);
    return [
      await read({ encoding: 'utf8', highWaterMark: 2 }),
      await read({ start: 1, end: 3, encoding: 'hex' }),
      await read({ fd: fs.openSync('a.txt'), end: 0 }),
      await read({ autoClose: false }, undefined, 'end'),
      await read({}, (stream) => stream.destroy()),
      await read({ flags: 'a' }),
      await read({ flags: 'a', autoClose: false }, undefined, 'error'),
      await eventsOf(fs.createReadStream('missing')),
    ];
  },
  async writeStreams({ fs }) {
    const results = [];
    for (const options of [undefined, 'hex', { flags: 'a', flush: true }, { flags: 'r+', start: 1 }, { flags: 'wx' }]) {
      const write = (stream) =>
        ['61', new Uint8Array([66]), '63'].forEach((each) => stream.write(each)) ?? stream.end();
      results.push(await eventsOf(fs.createWriteStream('f', options), write), fs.readFileSync('f', 'latin1'));
    }
    fs.writeFileSync(
      'large',
      new Uint8Array(300_000).map((_, index) => index % 251),
    );
    await once(fs.createReadStream('large').pipe(fs.createWriteStream('piped')), 'close');
    return [results, fs.readFileSync('piped').equals(fs.readFileSync('large'))];
  },
  wrongStreams: ({ fs }) =>
    Promise.all(
      [5, 'nope', { fd: 'x' }, { fd: -1 }, { start: '1' }, { start: 2, end: 1 }, { fs: {} }].map((options) =>
        outcomeOf(
          () => void fs.createReadStream('a.txt', options),
          ({ name, code }) => [name, code],
        ),
      ),
    ),
  async handles({ fs }) {
    fs.writeFileSync('f', 'a\r\nb€\n\nc');
    const lines = await collect((await fs.promises.open('f')).readLines({ highWaterMark: 2 }));
    const handle = await fs.promises.open('f');
    const text = await new Response(handle.readableWebStream({ type: 'bytes' })).text();
    await handle.close();
    return [lines, text, await (await fs.openAsBlob('f')).text()];
  },
  async watchers({ fs }) {
    const watcher = fs.watch('src');
    const heard = once(watcher, 'change');
    fs.writeFileSync('src/new', '');
    const event = await heard;
    watcher.close();
    const polled = new Promise((resolve) => fs.watchFile('a.txt', { interval: 1 }, resolve));
    await fs.promises.stat('a.txt');
    fs.appendFileSync('a.txt', '!');
    return [event, (await polled).size];
  },
  async faults({ fs, faults }) {
    const fault = faults.inject({ op: 'write', path: '**/*.log', code: 'ENOSPC', times: 1 });
    return [await eventsOf(fs.createWriteStream('a.log'), (stream) => stream.end('a')), fault.hits];
  },
  forks(disk) {
    const fork = disk.fork();
    fork.fs.writeFileSync('a.txt', 'changed');
    return [disk.fs.readFileSync('a.txt', 'utf8'), diff(disk, fork)];
  },
  users: (disk) =>
    new Promise((resolve) => disk.runAs(0, () => disk.fs.chown('a.txt', 5, 5, resolve))).then((error) => [
      error,
      disk.fs.statSync('a.txt').uid,
    ]),
};

export function saveState() {
  return [...newFileSystem(Configuration.osX(), { files: FILES }).save()];
}

export function openState(bytes) {
  const disk = newFileSystem(Configuration.osX());
  disk.restore(new Uint8Array(bytes));
  return [disk.toTree(), disk.toJSON()];
}

export async function probe(savedByNode) {
  const results = {};
  for (const preset of ['unix', 'osX', 'windows', 'ntfs', 'apfs', 'hfsPlus']) {
    for (const [name, run] of Object.entries(ON_EACH_PRESET)) {
      const disk = newFileSystem(Configuration[preset](), { files: FILES });
      results[`${preset} ${name}`] = await run(disk);
      disk.close();
    }
  }
  vol.fromJSON({ '/a/b': 'c' });
  results.memfs = [memfs.readFileSync('/a/b', 'utf8'), memfs.vol.toJSON(), Object.keys(memfs).filter(isOfMemfs).sort()];
  results.exports = [heapfs, provider].map((entry) => Object.keys(entry).filter(isDeclared).sort());
  results.saved = openState(savedByNode);
  results.uri = FileSystems.newFileSystem('heapfs://probe').close() ?? 'opened';
  return JSON.parse(JSON.stringify(results));
}

const isOfMemfs = (name) => /vol|disk|^(mem)?fs$/i.test(name);
const isDeclared = (name) => !['default', '__esModule', 'module.exports'].includes(name);

/** What only a browser refuses. */
export function refusals() {
  const disk = newFileSystem();
  return Promise.all(
    [
      () => FileSystems.getDefault(),
      () => FileSystems.newFileSystem('jar:file:///a.zip'),
      () => Files.writeString(disk.getPath('f'), 'é', 'windows-1252'),
      () => disk.runAs(0, async () => {}),
      () => disk.runAs(0, () => disk.fs.promises.stat('.')),
    ].map((action) => outcomeOf(action, ({ message }) => message)),
  );
}
