// Opens an archive of 10,000 entries and reads one, with heapfs and with adm-zip, in turns. Run `npm run build` first.
const assert = require('node:assert');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const AdmZip = require('adm-zip');
const { FileSystems } = require('heapfs');
require('heapfs/zip');
const { printTable, ratio } = require('./table.cjs');
const { median } = require('./timing.cjs');

const ENTRIES = 10_000;
const WARM_UP_ROUNDS = 3;
const ROUNDS = 15;

const layouts = {
  '100 directories': (index) => `pkg/d${index % 100}/file-${index}.txt`,
  'one directory': (index) => `file-${index}.txt`,
};

/** Both read the same file on the real disk. */
const readers = {
  heapfs(file, name) {
    const zip = FileSystems.newFileSystem(FileSystems.getDefault().getPath(file));
    const text = zip.fs.readFileSync(name, 'utf8');
    zip.close();
    return text;
  },
  'adm-zip': (file, name) => new AdmZip(file).readAsText(name),
};

const contentOf = (index) => `line ${index}\n`.repeat(20);

function measure(file, nameOf) {
  const archive = new AdmZip();
  for (let index = 0; index < ENTRIES; index++) archive.addFile(nameOf(index), Buffer.from(contentOf(index)));
  archive.writeZip(file);

  const samples = { heapfs: [], 'adm-zip': [] };
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    const index = (round * 997) % ENTRIES;
    for (const [reader, read] of Object.entries(readers)) {
      const before = performance.now();
      const text = read(file, nameOf(index));
      if (round >= WARM_UP_ROUNDS) samples[reader].push(performance.now() - before);
      assert.equal(text, contentOf(index));
    }
  }
  return Object.values(samples).map(median);
}

const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-bench-'));
try {
  const rows = Object.entries(layouts).map(([layout, nameOf]) => {
    const [own, peer] = measure(path.join(directory, 'bench.zip'), nameOf);
    return [layout, own.toFixed(1), peer.toFixed(1), ratio(peer, own)];
  });
  const header = ['entries in', 'heapfs, ms', 'adm-zip, ms', 'ratio'];
  printTable('Opening a zip archive of 10,000 entries and reading one', header, rows);
} finally {
  fs.rmSync(directory, { recursive: true });
}
