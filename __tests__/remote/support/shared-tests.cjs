// What holds of every remote file system.
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { describe, test } = require('node:test');
const { Readable } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const { inspect } = require('node:util');
const { conformanceChecks, Files, FileSystems, newFileSystem, providerOf, Random } = require('./heapfs.cjs');

const MIB = 1024 * 1024;

/** Bytes that do not repeat, and are the same on each run. */
const noise = (size, seed = '') => createHash('shake256', { outputLength: size }).update(seed).digest();

const assertSameBytes = (actual, expected) =>
  assert.ok(Buffer.from(actual).equals(expected), `${actual.length} bytes differ from the ${expected.length} expected`);

/** `action` must throw an error of this shape, in which the secret is nowhere. */
function throwsDiscreetly(action, shape, secret) {
  assert.throws(action, shape);
  assert.throws(action, (error) => !inspect(error, { depth: null, showHidden: true }).includes(secret));
}

let directoryCount = 0;

/** A new directory, as text. */
function newDirectory(disk) {
  const directory = disk.path.resolve(`d${++directoryCount}`);
  disk.fs.mkdirSync(directory);
  return directory;
}

/** @param impossible By the name of a test, why this server cannot pass it. */
function conformanceTests(getDisk, features, impossible = {}) {
  describe('the conformance suite', () => {
    for (const { name, run } of conformanceChecks(['write', 'append', 'randomWrite', 'changeDirectory', ...features]))
      test(name, { skip: impossible[name] }, () => run(providerOf(getDisk()), newDirectory(getDisk())));
  });
}

/** @param getDisk Gives an open file system whose blocks are 1 MiB. */
function behaviourTests(getDisk, impossible = {}) {
  const each = (name, body) =>
    test(name, { skip: impossible[name] }, () => {
      const disk = getDisk();
      return body({ disk, fs: disk.fs, dir: newDirectory(disk) });
    });

  each('awkward names survive every operation', ({ disk, fs, dir }) => {
    const names = [' a b ', '#1', '100%', '%2F', 'a+b', 'q?x=1&y', '<"\'>', '007', 'true', 'é', 'u\u0308', '日本😀'];
    for (const name of names) {
      fs.mkdirSync(`${dir}/${name}`);
      fs.writeFileSync(`${dir}/${name}/first`, name);
      fs.copyFileSync(`${dir}/${name}/first`, `${dir}/${name}/copy${name}`);
      Files.move(disk.getPath(dir, name, `copy${name}`), disk.getPath(dir, name, name));
      assert.deepEqual(fs.readdirSync(`${dir}/${name}`).sort(), ['first', name].sort());
      assert.equal(Files.readString(FileSystems.getPath(disk.getPath(dir, name, name).toUri())), name);
    }
    assert.deepEqual(fs.readdirSync(dir).sort(), names.sort());
    fs.rmSync(dir, { recursive: true });
    assert.equal(fs.existsSync(dir), false);
  });

  each('names are case-sensitive', ({ fs, dir }) => {
    fs.writeFileSync(`${dir}/name`, 'lower');
    fs.writeFileSync(`${dir}/NAME`, 'upper');
    assert.equal(fs.readFileSync(`${dir}/name`, 'utf8'), 'lower');
    assert.deepEqual(fs.readdirSync(dir), ['NAME', 'name']);
  });

  each('a file has its size and the time of its last write', ({ fs, dir }) => {
    fs.writeFileSync(`${dir}/file`, 'four');
    const { size, mtimeMs } = fs.statSync(`${dir}/file`);
    assert.equal(size, 4);
    assert.ok(Math.abs(mtimeMs - Date.now()) < 3_600_000);
  });

  each('a large file goes up and comes back by stream, and is read at any place', async ({ fs, dir }) => {
    const bytes = noise(6 * MIB + 123);
    const chunks = Array.from({ length: 64 }, (_, index) => bytes.subarray(index * 100_000, (index + 1) * 100_000));
    await pipeline(Readable.from(chunks), fs.createWriteStream(`${dir}/large`));
    assertSameBytes(Buffer.concat(await fs.createReadStream(`${dir}/large`).toArray()), bytes);
    assertSameBytes(await fs.promises.readFile(`${dir}/large`), bytes);

    const handle = await fs.promises.open(`${dir}/large`);
    const starts = [5 * MIB, 0, 65_000, 65_100, 3 * MIB - 1, bytes.length - 10];
    const reads = await Promise.all(starts.map((start) => handle.read(Buffer.alloc(70_000), 0, 70_000, start)));
    await handle.close();
    for (const [index, { buffer, bytesRead }] of reads.entries())
      assertSameBytes(buffer.subarray(0, bytesRead), bytes.subarray(starts[index], starts[index] + 70_000));
  });

  each('Files.copy goes to memory and back', ({ disk, dir }) => {
    const bytes = noise(3 * MIB);
    const memory = newFileSystem(undefined, { files: { '/up': bytes } });
    Files.copy(memory.getPath('/up'), disk.getPath(dir, 'file'));
    Files.copy(disk.getPath(dir, 'file'), memory.getPath('/down'));
    assertSameBytes(memory.fs.readFileSync('/down'), bytes);
  });

  for (const flag of ['w', 'w+', 'r+', 'a', 'a+']) {
    each(`random writes, reads and truncations with the flag ${flag} end as in memory`, ({ fs, dir }) => {
      const random = Random.fromSeed(flag.charCodeAt(0) + flag.length);
      const sides = [
        { fs, path: `${dir}/file` },
        { fs: newFileSystem().fs, path: '/file' },
      ];
      for (const side of sides) {
        side.fs.writeFileSync(side.path, noise(200_000));
        side.fd = side.fs.openSync(side.path, flag);
      }
      for (let step = 0; step < 24; step++) {
        const [place, length] = [random.below(2 * MIB), random.below(random.below(2) ? 400_000 : 100)];
        const write = (position) => (side) => side.fs.writeSync(side.fd, noise(length, `${step}`), 0, length, position);
        const read = ({ fs, fd }) => {
          const buffer = Buffer.alloc(length);
          return flag.endsWith('+') && buffer.subarray(0, fs.readSync(fd, buffer, 0, length, place)).toString('hex');
        };
        const truncate = ({ fs, fd }) => fs.ftruncateSync(fd, place);
        const sync = ({ fs, fd }) => fs.fsyncSync(fd);
        const action = [write(null), write(null), write(null), write(place), read, read, truncate, sync][
          random.below(8)
        ];
        const [remote, local] = sides.map((side) => [action(side), side.fs.fstatSync(side.fd).size].join());
        assert.ok(remote === local, `step ${step} differs`);
      }
      for (const side of sides) side.fs.closeSync(side.fd);
      assertSameBytes(...sides.map((side) => side.fs.readFileSync(side.path)));
    });
  }

  each('a header can be filled in after much has been sent', ({ fs, dir }) => {
    const bytes = noise(4 * MIB);
    const fd = fs.openSync(`${dir}/file`, 'w');
    fs.writeSync(fd, bytes);
    fs.writeSync(fd, 'head', 0);
    fs.closeSync(fd);
    assertSameBytes(fs.readFileSync(`${dir}/file`), Buffer.concat([Buffer.from('head'), bytes.subarray(4)]));
  });

  each('calls that overlap lose nothing', async ({ fs, dir }) => {
    const digits = [...'01234567'];
    await Promise.all(digits.map((digit) => fs.promises.mkdir(`${dir}/a/b/${digit}`, { recursive: true })));
    assert.deepEqual(fs.readdirSync(`${dir}/a/b`), digits);

    await Promise.all(digits.map((digit) => fs.promises.appendFile(`${dir}/log`, digit)));
    assert.deepEqual([...fs.readFileSync(`${dir}/log`, 'utf8')].sort(), digits);

    const pending = Promise.all(digits.map((digit) => fs.promises.writeFile(`${dir}/${digit}`, digit)));
    await new Promise(setImmediate);
    fs.writeFileSync(`${dir}/between`, 'synchronous');
    await pending;
    assert.deepEqual(await Promise.all(digits.map((digit) => fs.promises.readFile(`${dir}/${digit}`, 'utf8'))), digits);

    const handle = await fs.promises.open(`${dir}/one`, 'w');
    await Promise.all(digits.map((digit) => handle.write(digit)));
    await handle.close();
    assert.equal(fs.readFileSync(`${dir}/one`, 'utf8'), '01234567');
  });

  each('promise calls make, walk and remove a tree', async ({ fs: { promises }, dir }) => {
    await promises.mkdir(`${dir}/a/b`, { recursive: true });
    await promises.writeFile(`${dir}/a/b/file`, Readable.from(['in ', 'parts']));
    await promises.cp(`${dir}/a`, `${dir}/c`, { recursive: true });
    assert.equal(await promises.readFile(await promises.realpath(`${dir}/a/../c/b/file`), 'utf8'), 'in parts');
    assert.deepEqual((await promises.readdir(`${dir}/c`, { recursive: true })).sort(), ['b', 'b/file']);
    await promises.rm(`${dir}/a`, { recursive: true });
    assert.deepEqual(await promises.readdir(dir), ['c']);
  });

  each('a reader is told when its file is replaced, and does not get a mixture', ({ fs, dir }) => {
    fs.writeFileSync(`${dir}/file`, noise(2 * MIB, 'old'));
    const fd = fs.openSync(`${dir}/file`);
    fs.readSync(fd, Buffer.alloc(10), 0, 10, 0);
    fs.writeFileSync(`${dir}/file`, noise(2 * MIB, 'new'));
    assert.throws(() => fs.readSync(fd, Buffer.alloc(10), 0, 10, MIB), { code: 'EBUSY', message: /was changed/ });
    fs.closeSync(fd);
  });

  each('a path through a file is ENOTDIR', ({ fs, dir }) => {
    fs.writeFileSync(`${dir}/file`, '');
    for (const call of [fs.statSync, fs.readdirSync, fs.mkdirSync])
      assert.throws(() => call(`${dir}/file/a/b`), { code: 'ENOTDIR' });
  });

  each('links, permissions and times are unsupported', ({ disk, fs, dir }) => {
    const file = `${dir}/file`;
    fs.writeFileSync(file, '');
    const calls = [
      () => fs.symlinkSync(file, `${dir}/link`),
      () => fs.linkSync(file, `${dir}/link`),
      () => fs.chmodSync(file, 0o600),
      () => fs.utimesSync(file, 1, 1),
      () => fs.watch(dir),
    ];
    for (const call of calls) assert.throws(call, { code: 'ENOTSUP' });
    const unsupported = { name: 'UnsupportedOperationException' };
    assert.throws(() => Files.createSymbolicLink(disk.getPath(dir, 'link'), disk.getPath(file)), unsupported);
    assert.throws(() => Files.getPosixFilePermissions(disk.getPath(file)), unsupported);
  });
}

/** Writes until the server has had part of the file, kills the server, and expects writing or closing to fail. */
async function killDuringWrite(disk, path, server) {
  const fd = disk.fs.openSync(path, 'w');
  disk.fs.writeSync(fd, noise(4 * MIB));
  await server.kill();
  const broken = { code: /^ECONN(RESET|REFUSED)$/ };
  assert.throws(() => {
    for (let count = 0; count < 64; count++) disk.fs.writeSync(fd, Buffer.alloc(MIB));
  }, broken);
  assert.throws(() => disk.fs.closeSync(fd), broken);
}

module.exports = {
  MIB,
  assertSameBytes,
  behaviourTests,
  conformanceTests,
  killDuringWrite,
  newDirectory,
  noise,
  throwsDiscreetly,
};
