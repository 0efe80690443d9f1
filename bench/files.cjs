// Files beside the node:fs face, on the same work in the same run. Files should take at most 1.5 times as long.
//   node bench/files.cjs [part of a workload's name]
const assert = require('node:assert');
const { FileChannel, Files, newFileSystem } = require('..');
const { printTable, ratio } = require('./table.cjs');

const COUNT = 2000;
const FOLDERS = 20;
const WARM_UP_MS = 200;
const MEASURE_MS = 1500;
const TEXT = 'x'.repeat(1023) + '\n';
const BYTES = Buffer.from(TEXT);
const LARGE = Buffer.alloc(16 * 1024 * 1024, 1);
const TOP = '/home/user/project';

/** A file system with the folders, and with the files too if `isFilled`. `toPath` gives each face its kind of path. */
function scene(isFilled, toPath) {
  const disk = newFileSystem();
  const flat = (text) => Buffer.from(text).toString();
  const folders = Array.from({ length: FOLDERS }, (_, index) => flat(`${TOP}/folder${index}`));
  const names = (stem) => Array.from({ length: COUNT }, (_, at) => flat(`${folders[at % FOLDERS]}/${stem}${at}`));
  for (const folder of folders) disk.fs.mkdirSync(folder, { recursive: true });
  if (isFilled) for (const name of names('file')) disk.fs.writeFileSync(name, TEXT);
  const convert = (text) => toPath(disk, text);
  return { fs: disk.fs, top: convert(TOP), paths: names('file').map(convert), others: names('other').map(convert) };
}

/** Work on each path in turn. Its result sums those of `action`, so that both faces can be held to the same. */
const each = (action) => (place) => {
  let total = 0;
  for (let at = 0; at < COUNT; at++) total += action(place.paths[at], place.others[at], place.fs);
  return total;
};

function walkWithNode(fs, directory) {
  let total = 0;
  for (const name of fs.readdirSync(directory)) {
    const path = `${directory}/${name}`;
    const stats = fs.lstatSync(path);
    total += stats.isDirectory() ? walkWithNode(fs, path) : stats.size;
  }
  return total;
}

const workloads = {
  'write 1 KiB of text': {
    isEmpty: true,
    files: each((path) => (Files.writeString(path, TEXT), 1)),
    node: each((path, _, fs) => (fs.writeFileSync(path, TEXT), 1)),
  },
  'write 1 KiB of bytes': {
    isEmpty: true,
    files: each((path) => (Files.write(path, BYTES), 1)),
    node: each((path, _, fs) => (fs.writeFileSync(path, BYTES), 1)),
  },
  append: {
    files: each((path) => (Files.writeString(path, 'more\n', 'APPEND'), 1)),
    node: each((path, _, fs) => (fs.appendFileSync(path, 'more\n'), 1)),
  },
  'read text': {
    files: each((path) => Files.readString(path).length),
    node: each((path, _, fs) => fs.readFileSync(path, 'utf8').length),
  },
  'read bytes': {
    files: each((path) => Files.readAllBytes(path).length),
    node: each((path, _, fs) => fs.readFileSync(path).length),
  },
  'read lines': {
    files: each((path) => Files.readAllLines(path).length),
    node: each((path, _, fs) => fs.readFileSync(path, 'utf8').split(/\r\n?|\n/).length - 1),
  },
  size: {
    files: each((path) => Files.size(path)),
    node: each((path, _, fs) => fs.statSync(path).size),
  },
  'exists, hit and miss': {
    files: each((path, other) => Files.exists(path) + Files.exists(other)),
    node: each((path, other, fs) => fs.existsSync(path) + fs.existsSync(other)),
  },
  'create a directory': {
    files: each((_, other) => (Files.createDirectory(other), 1)),
    node: each((_, other, fs) => (fs.mkdirSync(other), 1)),
  },
  copy: {
    files: each((path, other) => (Files.copy(path, other), 1)),
    node: each((path, other, fs) => (fs.copyFileSync(path, other), 1)),
  },
  'move, in one step': {
    files: each((path, other) => (Files.move(path, other, 'ATOMIC_MOVE'), 1)),
    node: each((path, other, fs) => (fs.renameSync(path, other), 1)),
  },
  'move, unless the target exists': {
    files: each((path, other) => (Files.move(path, other), 1)),
    node: each((path, other, fs) => (fs.existsSync(other) ? 0 : (fs.renameSync(path, other), 1))),
  },
  delete: {
    files: each((path) => (Files.delete(path), 1)),
    node: each((path, _, fs) => (fs.unlinkSync(path), 1)),
  },
  'list, to paths': {
    files: ({ paths }) =>
      paths.slice(0, 200).reduce((sum, path) => sum + Files.list(path.getParent()).toArray().length, 0),
    node: ({ fs, paths }) =>
      paths.slice(0, 200).reduce((sum, path) => {
        const parent = path.slice(0, path.lastIndexOf('/'));
        return sum + fs.readdirSync(parent).map((name) => `${parent}/${name}`).length;
      }, 0),
  },
  'walk, with sizes': {
    files({ top }) {
      let total = 0;
      Files.walkFileTree(top, { visitFile: (_, attributes) => void (total += attributes.size()) });
      return total;
    },
    node: ({ fs, top }) => walkWithNode(fs, top),
  },
  'open, read at a position, close': {
    files: each((path) => {
      const channel = FileChannel.open(path);
      const count = channel.read(BYTES, 0);
      channel.close();
      return count;
    }),
    node: each((path, _, fs) => {
      const fd = fs.openSync(path);
      const count = fs.readSync(fd, BYTES, 0, BYTES.length, 0);
      fs.closeSync(fd);
      return count;
    }),
  },
  'write, copy and read 16 MiB': {
    isEmpty: true,
    files: ({ paths: [path], others: [other] }) =>
      Files.readAllBytes(Files.copy(Files.write(path, LARGE), other)).length,
    node({ fs, paths: [path], others: [other] }) {
      fs.writeFileSync(path, LARGE);
      fs.copyFileSync(path, other);
      return fs.readFileSync(other).length;
    },
  },
};

function round(work, isFilled, toPath) {
  const place = scene(isFilled, toPath);
  const before = performance.now();
  const result = work(place);
  return { result, time: performance.now() - before };
}

/** The mean milliseconds of a round for each face. They take turns, so that noise falls on both. */
function compare({ files, node, isEmpty }) {
  const samples = [];
  const start = performance.now();
  while (samples.length < 9 || performance.now() - start < WARM_UP_MS + MEASURE_MS) {
    const ownRound = () => round(files, !isEmpty, (disk, text) => disk.getPath(text));
    const peerRound = () => round(node, !isEmpty, (_, text) => text);
    // In strict turns, the collector's own rhythm can fall on the same face every time.
    const [own, peer] = Math.random() < 0.5 ? [ownRound(), peerRound()] : [peerRound(), ownRound()].reverse();
    assert.equal(own.result, peer.result);
    if (performance.now() - start > WARM_UP_MS) samples.push([own.time, peer.time]);
  }
  return [0, 1].map((side) => samples.reduce((sum, pair) => sum + pair[side], 0) / samples.length);
}

const rows = Object.entries(workloads)
  .filter(([name]) => name.includes(process.argv[2] ?? ''))
  .map(([name, workload]) => {
    const [own, peer] = compare(workload);
    return [name, own.toFixed(2), peer.toFixed(2), ratio(own, peer)];
  });
printTable(
  'Files, as a multiple of the time that the node:fs face takes',
  ['workload', 'Files, ms', 'node:fs, ms', 'ratio'],
  rows,
);
