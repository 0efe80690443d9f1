// Copies 256 MiB between the real disk and each server, by heapfs and by the bare client that heapfs uses. Each copy
// runs in a new process. Memory is how far the peak of that process rises above its size once it has connected.
// It needs the servers that .ci/remote installs:  node bench/remote.cjs [webdav | azure]
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { createHash, randomBytes } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pipeline } = require('node:stream/promises');
const { HOST, USER, needing, startAzurite, startRclone } = require('../__tests__/remote/support/servers.cjs');
const { printTable, ratio } = require('./table.cjs');
const { median } = require('./timing.cjs');

const MIB = 1024 * 1024;
const SIZE = 256 * MIB;
const ROUNDS = Number(process.env.ROUNDS ?? 5);
/** The bare client gets the block size and the number of blocks at once that heapfs has by default. */
const BLOCK_SIZE = 4 * MIB;
const BLOCKS_AT_ONCE = 4;

const STORES = {
  webdav: {
    program: 'rclone',
    start: startRclone,
    open: ({ port }) => [`webdav://${HOST}:${port}/dav`, USER],
    async bare({ port }) {
      const client = (await import('webdav')).createClient(`http://${HOST}:${port}/dav`, USER);
      await client.stat('/');
      return {
        up: (local) => client.putFileContents('/file', fs.createReadStream(local)),
        down: (local) => pipeline(client.createReadStream('/file'), fs.createWriteStream(local)),
      };
    },
  },
  azure: {
    program: 'azurite',
    start: startAzurite,
    open: ({ endpoint, account }) => [`azb://?endpoint=${endpoint}`, { ...account, containers: 'bench' }],
    async bare({ endpoint, account }) {
      const { ContainerClient, StorageSharedKeyCredential } = require('@azure/storage-blob');
      const credential = new StorageSharedKeyCredential(account.accountName, account.accountKey);
      const container = new ContainerClient(`${endpoint}/bench`, credential);
      await container.createIfNotExists();
      const blob = container.getBlockBlobClient('file');
      return {
        up: (local) => blob.uploadStream(fs.createReadStream(local), BLOCK_SIZE, BLOCKS_AT_ONCE),
        down: (local) => blob.downloadToFile(local),
      };
    },
  },
};

function openHeapfs(store, server) {
  require(`heapfs/${store}`);
  const disk = require('heapfs').FileSystems.newFileSystem(...STORES[store].open(server));
  disk.fs.statSync('/');
  return disk;
}

const SUBJECTS = {
  'bare client': (store, server) => STORES[store].bare(server),
  'Files.copy'(store, server) {
    const { Files, FileSystems } = require('heapfs');
    const remote = openHeapfs(store, server).getPath('file');
    const real = FileSystems.getDefault();
    return {
      up: (local) => Files.copy(real.getPath(local), remote, 'REPLACE_EXISTING'),
      down: (local) => Files.copy(remote, real.getPath(local)),
    };
  },
  'disk.fs streams'(store, server) {
    const remote = openHeapfs(store, server).fs;
    return {
      up: (local) => pipeline(fs.createReadStream(local), remote.createWriteStream('file')),
      down: (local) => pipeline(remote.createReadStream('file'), fs.createWriteStream(local)),
    };
  },
};

async function measureHere({ store, server, subject, direction, local }) {
  const copy = (await SUBJECTS[subject](store, server))[direction];
  const resting = process.memoryUsage.rss();
  const [start, used] = [performance.now(), process.cpuUsage()];
  await copy(local);
  const milliseconds = performance.now() - start;
  const { user, system } = process.cpuUsage(used);
  // `maxRSS` starts from that of the parent process, which is smaller.
  const peak = process.resourceUsage().maxRSS * 1024;
  console.log(
    JSON.stringify({ milliseconds, cpu: (user + system) / 1000, growth: (peak - resting) / MIB, peak: peak / MIB }),
  );
}

function measure(job) {
  const env = { ...process.env, NO_PROXY: HOST, JOB: JSON.stringify(job) };
  return JSON.parse(execFileSync(process.execPath, [__filename], { env, encoding: 'utf8' }));
}

/** Through one buffer, to keep this process small. */
function hashOf(file) {
  const [hash, buffer, fd] = [createHash('sha1'), Buffer.alloc(MIB), fs.openSync(file)];
  for (let count; (count = fs.readSync(fd, buffer)) > 0;) hash.update(buffer.subarray(0, count));
  fs.closeSync(fd);
  return hash.digest('hex');
}

/** The subjects take turns, so that a slow spell of the machine meets them all. */
async function compare(store, original) {
  const copy = `${original}.copy`;
  const expected = hashOf(original);
  const samples = [];
  for (let round = 0; round < ROUNDS; round++) {
    const server = await STORES[store].start();
    for (const subject of Object.keys(SUBJECTS)) {
      for (const [direction, local] of Object.entries({ up: original, down: copy }))
        samples.push({ subject, direction, ...measure({ store, server, subject, direction, local }) });
      assert.equal(hashOf(copy), expected);
      fs.rmSync(copy);
    }
    await server.stop();
  }
  const valuesOf = (subject, direction, key) =>
    samples.filter((each) => each.subject === subject && each.direction === direction).map((each) => each[key]);
  const row = (direction, subject) => {
    const [own, bare] = [subject, 'bare client'].map((each) => median(valuesOf(each, direction, 'milliseconds')));
    const memory = ['growth', 'peak'].map((key) => Math.max(...valuesOf(subject, direction, key)).toFixed(0));
    return [
      `${store} ${direction}, ${subject}`,
      own.toFixed(0),
      ratio(own, bare),
      median(valuesOf(subject, direction, 'cpu')).toFixed(0),
      ...memory,
    ];
  };
  return ['up', 'down'].flatMap((direction) => Object.keys(SUBJECTS).map((subject) => row(direction, subject)));
}

async function main(stores) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-bench-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true }));
  const original = path.join(folder, 'original');
  const block = randomBytes(MIB);
  for (let size = 0; size < SIZE; size += MIB) fs.appendFileSync(original, block.fill(`${size}`, 0, 16));

  const rows = [];
  for (const store of stores) {
    const { skip } = needing(STORES[store].program);
    if (skip) console.log(`Skipping ${store}. ${skip}`);
    else rows.push(...(await compare(store, original)));
  }
  const header = ['copy', 'ms', 'of the bare client', 'CPU, ms', 'memory held, MiB', 'whole process, MiB'];
  printTable(`Copying 256 MiB: the median time and the highest memory of ${ROUNDS} rounds`, header, rows);
}

if (process.env.JOB) measureHere(JSON.parse(process.env.JOB));
else main(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STORES));
