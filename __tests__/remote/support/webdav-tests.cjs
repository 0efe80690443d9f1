// What holds on every WebDAV server.
const assert = require('node:assert/strict');
const realFs = require('node:fs');
const { after, before, test } = require('node:test');
const { Files, FileSystems, providerOf } = require('./heapfs.cjs');
const { startRelay } = require('./relay.cjs');
const { HOST, USER } = require('./servers.cjs');
const shared = require('./shared-tests.cjs');

const { MIB, assertSameBytes, newDirectory, noise } = shared;

const open = (port, base, env) =>
  FileSystems.newFileSystem(`webdav://${HOST}:${port}${base}`, { ...USER, blockSize: MIB, ...env });

const methodsOf = (requests) => requests.map(({ method }) => method).filter((method) => method !== 'PROPFIND');

const SAME_SECOND = 'a reader is told when its file is replaced, and does not get a mixture';

/**
 * Gives a function that gives the running server.
 * @param env Options that this server needs.
 * @param impossible By the name of a test, why this server cannot pass it.
 */
function webDavTests(startServer, base, { env, impossible } = {}) {
  let server, relay, disk, relayed;
  before(async () => {
    server = await startServer();
    relay = await startRelay(server.port);
    disk = open(server.port, base, env);
    relayed = open(relay.port, base, env);
  });
  after(async () => {
    disk?.close();
    relayed?.close();
    relay?.stop();
    await server?.stop();
  });

  shared.conformanceTests(() => disk, ['rename', 'renameDirectory'], impossible);
  shared.behaviourTests(() => disk, impossible);

  test("files have the same names and bytes in the server's own folder", () => {
    const dir = newDirectory(disk);
    realFs.writeFileSync(`${server.directory}${dir}/b #%+é`, 'theirs');
    disk.fs.writeFileSync(`${dir}/a #%+é`, 'ours');
    assert.equal(realFs.readFileSync(`${server.directory}${dir}/a #%+é`, 'utf8'), 'ours');
    assert.equal(disk.fs.readFileSync(`${dir}/b #%+é`, 'utf8'), 'theirs');
  });

  test('a base with an awkward name is the root, and .. does not leave it', () => {
    const dir = newDirectory(disk);
    disk.load({ [dir]: { 'a b+é': { inner: 'text' }, outer: '' } });
    const inner = open(server.port, `${base}${dir}/a b+é/`);
    assert.deepEqual(inner.fs.readdirSync('/../..'), ['inner']);
    assert.equal(FileSystems.getPath(inner.getPath('inner').toUri()).getFileSystem(), inner);
    inner.close();
  });

  test('a listing of 1,500 files with their attributes takes one request', async () => {
    const dir = newDirectory(relayed);
    for (let index = 0; index < 1500; index++) realFs.writeFileSync(`${server.directory}${dir}/a&b ${index}`, 'xyz');
    let entries;
    const requests = await relay.watch([], () => (entries = providerOf(relayed).list(dir)));
    assert.equal(
      entries.filter(({ name, attributes }) => name.startsWith('a&b ') && attributes.size === 3).length,
      1500,
    );
    assert.equal(requests.length, 1);

    const isSmall = (_path, attributes) => attributes.size() === 3;
    const walking = await relay.watch([], () => (entries = [...Files.find(relayed.getPath(dir), 1, isSmall)]));
    assert.equal(entries.length, 1500);
    assert.ok(walking.length <= 4, `${walking.length} requests`);
  });

  test('copy and move happen on the server', async () => {
    const dir = newDirectory(relayed);
    relayed.fs.writeFileSync(`${dir}/a`, 'text');
    const requests = await relay.watch([], () => {
      Files.copy(relayed.getPath(dir, 'a'), relayed.getPath(dir, 'b'));
      Files.move(relayed.getPath(dir, 'b'), relayed.getPath(dir, 'c'), 'ATOMIC_MOVE');
    });
    assert.deepEqual(methodsOf(requests), ['COPY', 'MOVE']);
    assert.equal(relayed.fs.readFileSync(`${dir}/c`, 'utf8'), 'text');
  });

  test('a read asks for a range, and one that breaks off goes on where it broke', async () => {
    const file = `${newDirectory(relayed)}/file`;
    const bytes = noise(2 * MIB);
    relayed.fs.writeFileSync(file, bytes);
    const requests = await relay.watch([{ method: 'GET', times: 1, fault: 'cutReply' }], async () => {
      const chunks = await relayed.fs.createReadStream(file, { start: MIB, end: MIB + 4999 }).toArray();
      assertSameBytes(Buffer.concat(chunks), bytes.subarray(MIB, MIB + 5000));
    });
    const ranges = requests.filter(({ method }) => method === 'GET').map(({ headers }) => headers.range);
    assert.equal(ranges[0], `bytes=${MIB}-${MIB + 65_535}`);
    assert.equal(ranges.length, 2);
  });

  test('exclusive creation is a conditional request, made on opening', async () => {
    const file = `${newDirectory(relayed)}/lock`;
    let fd;
    const requests = await relay.watch([], () => (fd = relayed.fs.openSync(file, 'wx')));
    assert.equal(requests.at(-1).headers['if-none-match'], '*');
    assert.throws(() => disk.fs.openSync(file, 'wx'), { code: 'EEXIST' });
    relayed.fs.closeSync(fd);
  });

  test('a whole file is sent again after a lost reply, but an append, a move and a delete are not', async () => {
    const file = `${newDirectory(relayed)}/file`;
    const { fs } = relayed;
    const losing = async (method, action) =>
      methodsOf(await relay.watch([{ method, times: 1, fault: 'lostReply' }], action)).filter((m) => m === method);
    const failing = (action) => () => assert.throws(action, { code: 'ECONNRESET' });
    assert.equal((await losing('PUT', () => fs.writeFileSync(file, 'a'))).length, 2);
    assert.equal(
      (
        await losing(
          'PUT',
          failing(() => fs.appendFileSync(file, 'b')),
        )
      ).length,
      1,
    );
    assert.equal(fs.readFileSync(file, 'utf8'), 'ab');
    assert.equal(
      (
        await losing(
          'MOVE',
          failing(() => fs.renameSync(file, `${file}2`)),
        )
      ).length,
      1,
    );
    assert.equal(
      (
        await losing(
          'DELETE',
          failing(() => fs.unlinkSync(`${file}2`)),
        )
      ).length,
      1,
    );
  });

  test('a large file is sent with its length', async () => {
    const file = `${newDirectory(disk)}/file`;
    const bytes = noise(5 * MIB);
    const requests = await relay.watch([], () => relayed.fs.writeFileSync(file, bytes));
    assert.equal(requests.at(-1).headers['content-length'], `${bytes.length}`);
    assertSameBytes(realFs.readFileSync(server.directory + file), bytes);
  });

  test(
    'with chunkedUploads, a large file is sent as it is written',
    { skip: impossible?.chunkedUploads },
    async (t) => {
      const dir = newDirectory(disk);
      const chunked = open(relay.port, base + dir, { chunkedUploads: true });
      t.after(() => chunked.close());
      const bytes = noise(5 * MIB);
      const requests = await relay.watch([], () => chunked.fs.writeFileSync('/file', bytes));
      assert.equal(requests.findLast(({ method }) => method === 'PUT').headers['transfer-encoding'], 'chunked');
      assertSameBytes(realFs.readFileSync(`${server.directory}${dir}/file`), bytes);
    },
  );

  test('two clients that append at once lose nothing', async (t) => {
    const file = `${newDirectory(disk)}/log`;
    const rival = open(relay.port, `${base}${file.replace('/log', '')}`);
    t.after(() => rival.close());
    const appendAll = async ({ fs }, path, letters) => {
      for (const letter of letters) await fs.promises.appendFile(path, letter);
    };
    await Promise.all([appendAll(disk, file, 'abcdefghij'), appendAll(rival, '/log', 'klmnopqrst')]);
    assert.equal([...realFs.readFileSync(server.directory + file, 'utf8')].sort().join(''), 'abcdefghijklmnopqrst');
  });

  test('an append is made under a lock', async () => {
    const file = `${newDirectory(disk)}/log`;
    const requests = await relay.watch([], () => relayed.fs.appendFileSync(file, 'a'));
    const changes = methodsOf(requests).filter((method) => method !== 'HEAD');
    assert.deepEqual(changes, ['LOCK', 'PUT', 'UNLOCK']);
    assert.equal(disk.fs.readFileSync(file, 'utf8'), 'a');
  });

  test('an append that fails gives its lock back', async () => {
    const file = `${newDirectory(disk)}/log`;
    disk.fs.writeFileSync(file, 'a');
    await relay.watch([{ method: 'PUT', fault: 507 }], () =>
      assert.throws(() => relayed.fs.appendFileSync(file, 'b'), { code: 'ENOSPC' }),
    );
    disk.fs.appendFileSync(file, 'c');
    assert.equal(disk.fs.readFileSync(file, 'utf8'), 'ac');
  });

  test('a reader is told when a file from an earlier second is replaced', () => {
    const file = `${newDirectory(disk)}/file`;
    disk.fs.writeFileSync(file, noise(2 * MIB, 'old'));
    realFs.utimesSync(server.directory + file, 1e9, 1e9);
    const fd = disk.fs.openSync(file);
    disk.fs.readSync(fd, Buffer.alloc(10), 0, 10, 0);
    disk.fs.writeFileSync(file, noise(2 * MIB, 'new'));
    assert.throws(() => disk.fs.readSync(fd, Buffer.alloc(10), 0, 10, MIB), { code: 'EBUSY' });
    disk.fs.closeSync(fd);
  });

  test('a directory of dot files is not deleted, or replaced', (t) => {
    const dir = newDirectory(disk);
    disk.load({ [dir]: { project: { '.git': { HEAD: 'main' } }, other: {} } });
    const plain = open(server.port, base + dir);
    t.after(() => plain.close());
    assert.throws(() => plain.fs.rmdirSync('/project'), { code: 'ENOTEMPTY' });
    assert.throws(() => plain.fs.renameSync('/other', '/project'), { code: 'ENOTEMPTY' });
    const left = realFs.readdirSync(`${server.directory}${dir}/project`, { recursive: true });
    assert.deepEqual(left.sort(), ['.git', '.git/HEAD']);
  });

  test('a wrong password is EACCES, and is not in the error', () => {
    const intruder = open(server.port, base + newDirectory(disk), { password: 'wrong-s3cret' });
    const shape = { code: 'EACCES', message: /401 Unauthorized. Check the credentials/ };
    shared.throwsDiscreetly(() => intruder.fs.readdirSync('/'), shape, 's3cret');
    shared.throwsDiscreetly(() => Files.writeString(intruder.getPath('a'), ''), shape, 's3cret');
    intruder.close();
  });

  test('a write fails if the server is killed in the middle of it', async (t) => {
    const doomed = await startServer();
    t.after(doomed.stop);
    const doomedDisk = open(doomed.port, base, { chunkedUploads: true });
    await shared.killDuringWrite(doomedDisk, '/file', doomed);
    doomedDisk.close();
  });

  return () => server;
}

module.exports = { SAME_SECOND, open, webDavTests };
