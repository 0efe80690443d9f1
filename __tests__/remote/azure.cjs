const assert = require('node:assert/strict');
const { pipeline } = require('node:stream/promises');
const { after, before, describe, test } = require('node:test');
const { inspect } = require('node:util');
const sdk = require('@azure/storage-blob');
const { Files, FileSystems, fromBlobUrl, newFileSystem, providerOf, toBlobUrl } = require('./support/heapfs.cjs');
const { startRelay } = require('./support/relay.cjs');
const { HOST, needing, startAzurite, vacatedPort } = require('./support/servers.cjs');
const shared = require('./support/shared-tests.cjs');

const { MIB, assertSameBytes, newDirectory, noise, throwsDiscreetly } = shared;

describe('Azure Blob Storage on Azurite', needing('azurite'), () => {
  let server, relay, disk, credential, service, container;

  const open = (port, env, account = server.account) =>
    FileSystems.newFileSystem(`azb://?endpoint=http://${HOST}:${port}/tester`, {
      ...account,
      containers: ['first', 'second'],
      blockSize: MIB,
      ...env,
    });

  /** A second file system on the same containers, whose requests pass the relay. */
  function openRelayed(t, env, account) {
    const relayed = open(relay.port, env, account);
    t.after(() => relayed.close());
    return relayed;
  }

  const blobAt = (path) => container.getBlockBlobClient(path.slice('first:/'.length));
  const put = (path, text, options) => blobAt(path).upload(text, text.length, options);
  const textAt = async (path) => (await blobAt(path).downloadToBuffer()).toString();

  before(async () => {
    server = await startAzurite();
    relay = await startRelay(server.port);
    disk = open(server.port);
    credential = new sdk.StorageSharedKeyCredential(server.account.accountName, server.account.accountKey);
    service = new sdk.BlobServiceClient(server.endpoint, credential);
    container = service.getContainerClient('first');
  });
  after(async () => {
    disk?.close();
    relay?.stop();
    await server?.stop();
  });

  shared.conformanceTests(() => disk, []);
  shared.behaviourTests(() => disk);

  test('each container is created, and is a root and a file store', async () => {
    assert.equal(await service.getContainerClient('second').exists(), true);
    assert.deepEqual(disk.getRootDirectories().map(String), ['first:', 'second:']);
    assert.deepEqual(
      disk.getFileStores().map((store) => store.name()),
      ['first', 'second'],
    );
    assert.equal(Files.getFileStore(disk.getPath('second:')).name(), 'second');
    assert.equal(disk.getPath('a').toAbsolutePath().toString(), 'first:/a');
    assert.throws(() => disk.fs.readdirSync('third:'), { code: 'ENOENT' });
    assert.throws(() => disk.fs.rmdirSync('second:'), { code: 'EBUSY' });
    assert.throws(() => disk.fs.writeFileSync('a:b', ''), { code: 'EINVAL', message: /colon/ });
  });

  test('files are copied on the server and moved, also to another container, but not atomically', async (t) => {
    const relayed = openRelayed(t);
    const source = relayed.getPath(newDirectory(relayed), 'file');
    Files.writeString(source, 'text');
    const requests = await relay.watch([], () => Files.copy(source, relayed.getPath('second:/copy')));
    assert.ok(requests.some(({ headers }) => headers['x-ms-copy-source']));
    assert.ok(requests.every(({ method, url }) => method !== 'GET' || url.includes('comp=list')));

    const moved = relayed.getPath('second:/moved');
    assert.throws(() => Files.move(source, moved, 'ATOMIC_MOVE'), { name: 'UnsupportedOperationException' });
    assert.throws(() => relayed.fs.renameSync(`${source}`, `${moved}`), { code: 'ENOTSUP' });
    assert.throws(() => Files.move(source.getParent(), moved), { name: 'DirectoryNotEmptyException' });
    Files.move(source, moved);
    assert.equal(Files.exists(source), false);
    assert.deepEqual(
      ['copy', 'moved'].map((name) => disk.fs.readFileSync(`second:/${name}`, 'utf8')),
      ['text', 'text'],
    );
  });

  test('a path converts to the URL of its blob, and back', async () => {
    const path = disk.getPath(newDirectory(disk), 'a b#%+é');
    Files.writeString(path, 'text');
    assert.equal(toBlobUrl(path), blobAt(`${path}`).url);
    assert.ok(fromBlobUrl(`${toBlobUrl(path)}?snapshot=1`).equals(path));
    assert.equal(fromBlobUrl(new URL(container.url)).toString(), 'first:');
    assert.throws(() => fromBlobUrl(`http://${HOST}:${server.port}/other/a`), { name: 'FileSystemNotFoundException' });
    assert.throws(() => toBlobUrl(newFileSystem().getPath('a')), { name: 'IllegalArgumentException' });
  });

  test('a directory is a marked blob, or a prefix of others', async () => {
    const dir = newDirectory(disk);
    const marker = await blobAt(dir).getProperties();
    assert.deepEqual([marker.contentLength, marker.metadata], [0, { hdi_isfolder: 'true' }]);
    await put(`${dir}/virtual/deep/file`, 'text');
    await put(`${dir}/concrete`, '', { metadata: { Hdi_isfolder: 'true' } });
    await put(`${dir}/concrete/file`, 'text');
    await put(`${dir}/slashed/`, '');

    const entries = disk.fs.readdirSync(dir, { withFileTypes: true });
    assert.deepEqual(
      entries.map(({ name }) => name),
      ['concrete', 'slashed', 'virtual'],
    );
    assert.ok(entries.every((entry) => entry.isDirectory() && disk.fs.statSync(`${dir}/${entry.name}`).isDirectory()));
    const isVirtual = (name) => Files.getAttribute(disk.getPath(dir, name), 'azureBlob:isVirtualDirectory');
    assert.deepEqual(['concrete', 'virtual'].map(isVirtual), [false, true]);
    assert.throws(() => disk.fs.rmdirSync(`${dir}/virtual`), { code: 'ENOTEMPTY' });
    assert.throws(() => disk.fs.mkdirSync(`${dir}/virtual`), { code: 'EEXIST' });

    for (const path of [...Files.walk(disk.getPath(dir))].reverse()) Files.delete(path);
    assert.equal((await container.listBlobsFlat({ prefix: `${blobAt(dir).name}/` }).next()).done, true);
    assert.equal(await blobAt(dir).exists(), false);
  });

  test('a listing follows every page, with one request for each, attributes included', async (t) => {
    const relayed = openRelayed(t, { pageSize: 10 });
    const dir = newDirectory(relayed);
    const names = Array.from({ length: 35 }, (_, index) => `file${100 + index}`);
    await Promise.all(names.map((name) => put(`${dir}/${name}`, name)));
    let entries;
    const requests = await relay.watch([], () => (entries = providerOf(relayed).list(dir)));
    assert.deepEqual(
      entries.map(({ name, attributes }) => [name, attributes.size]),
      names.map((name) => [name, 7]),
    );
    assert.equal(requests.length, 4);
  });

  test('a write stages blocks, and shows only when it is closed', async () => {
    const file = `${newDirectory(disk)}/file`;
    await put(file, 'old');
    const bytes = noise(7 * MIB + 1);
    const fd = disk.fs.openSync(file, 'w');
    disk.fs.writeSync(fd, bytes);
    assert.ok((await blobAt(file).getBlockList('uncommitted')).uncommittedBlocks.length > 0);
    assert.equal(await textAt(file), 'old');
    disk.fs.closeSync(fd);
    assert.equal((await blobAt(file).getBlockList('committed')).committedBlocks.length, 8);
    assertSameBytes(await blobAt(file).downloadToBuffer(), bytes);
  });

  test('an interrupted write fails, and leaves the old content', async (t) => {
    const relayed = openRelayed(t, { retries: 1 });
    const file = `${newDirectory(relayed)}/file`;
    await put(file, 'old');
    const source = newFileSystem(undefined, { files: { '/new': noise(8 * MIB) } }).getPath('/new');
    const writers = [
      () => relayed.fs.writeFileSync(file, Files.readAllBytes(source)),
      () => relayed.fs.promises.writeFile(file, Files.readAllBytes(source)),
      () => Files.copy(source, relayed.getPath(file), 'REPLACE_EXISTING'),
    ];
    for (const write of writers) {
      await relay.watch([{ method: 'PUT', url: 'comp=block&', skip: 2, fault: 'reset' }], () =>
        assert.rejects(async () => write(), { code: 'ECONNRESET' }),
      );
      assert.equal(await textAt(file), 'old');
    }
  });

  test('a write whose source fails leaves the old content', async () => {
    const file = `${newDirectory(disk)}/file`;
    await put(file, 'old');
    async function* failing() {
      yield* [noise(3 * MIB), 'more'];
      throw new Error('The source broke');
    }
    const stream = disk.fs.createWriteStream(file);
    const closed = new Promise((resolve) => stream.on('close', resolve));
    await assert.rejects(pipeline(failing, stream), /The source broke/);
    await closed;
    assert.ok((await textAt(file)) === 'old', 'after a stream');
    await assert.rejects(disk.fs.promises.writeFile(file, failing()), /The source broke/);
    assert.ok((await textAt(file)) === 'old', 'after writeFile');
  });

  test('blocks and ranges are tried again, and an exclusive creation is not', async (t) => {
    const { fs } = openRelayed(t);
    const file = `${newDirectory(disk)}/file`;
    const bytes = noise(3 * MIB);
    const rules = [
      { method: 'PUT', url: 'comp=block&', times: 2, fault: 503 },
      { method: 'PUT', url: 'comp=blocklist', times: 1, fault: 'lostReply' },
    ];
    await relay.watch(rules, () => fs.writeFileSync(file, bytes));
    await relay.watch([{ method: 'GET', times: 2, fault: 'cutReply' }], () =>
      assertSameBytes(fs.readFileSync(file), bytes),
    );

    const requests = await relay.watch([{ method: 'PUT', times: 1, fault: 'lostReply' }], () =>
      assert.throws(() => fs.openSync(`${file}.lock`, 'wx'), { code: 'ECONNRESET' }),
    );
    assert.deepEqual(
      requests.filter(({ method }) => method === 'PUT').map(({ headers }) => headers['if-none-match']),
      ['*'],
    );
  });

  test('the server refuses an exclusive creation that another has won', async (t) => {
    const { fs } = openRelayed(t);
    const file = `${newDirectory(disk)}/lock`;
    await put(file, 'first');
    // The blob was not there yet when the second one looked.
    await relay.watch([{ method: 'HEAD', url: 'lock', fault: 404 }], () =>
      assert.throws(() => fs.writeFileSync(file, 'second', { flag: 'wx' }), { code: 'EEXIST' }),
    );
    assert.equal(await textAt(file), 'first');
  });

  test('two file systems that append at once lose nothing', async (t) => {
    const file = `${newDirectory(disk)}/log`;
    const writers = [disk, openRelayed(t, { retries: 10 })];
    for (const round of ['ab', 'cd'])
      await Promise.all(writers.map(({ fs }, at) => fs.promises.appendFile(file, round[at])));
    assert.deepEqual([...(await textAt(file))].sort(), [...'abcd']);
  });

  test('the blob view has headers, metadata and tier, which outlast a write and a move', async () => {
    const path = disk.getPath(newDirectory(disk), 'file');
    const httpHeaders = { cacheControl: 'no-cache', contentType: 'text/csv' };
    Files.writeString(path, 'old');
    Files.setAttribute(path, 'azureBlob:httpHeaders', httpHeaders);
    Files.setAttribute(path, 'azureBlob:metadata', { author: 'tester' });
    Files.setAttribute(path, 'azureBlob:tier', 'Cool');
    Files.write(path, noise(2 * MIB));
    Files.move(Files.move(path, `${path}2`), path);

    const { cacheControl, contentType, metadata, accessTier, etag } = await blobAt(`${path}`).getProperties();
    assert.deepEqual(
      [{ cacheControl, contentType }, metadata, accessTier],
      [httpHeaders, { author: 'tester' }, 'Cool'],
    );
    const read = (name) => Files.getAttribute(path, `azureBlob:${name}`);
    assert.deepEqual(['httpHeaders', 'metadata', 'tier', 'eTag', 'size'].map(read), [
      httpHeaders,
      metadata,
      'Cool',
      etag,
      2 * MIB,
    ]);
    assert.equal(Files.probeContentType(path), 'text/csv');

    const refused = { name: 'IllegalArgumentException' };
    assert.throws(() => Files.setAttribute(path, 'azureBlob:tier', 'Tepid'), refused);
    assert.throws(() => Files.setAttribute(path, 'azureBlob:metadata', { note: 'two\r\nlines' }), refused);
    assert.throws(() => Files.setAttribute(path, 'azureBlob:metadata', { hdi_isfolder: 'true' }), { code: 'EINVAL' });
    Files.setAttribute(path.getParent(), 'azureBlob:metadata', { note: 'kept' });
    assert.equal((await blobAt(`${path.getParent()}`).getProperties()).metadata.hdi_isfolder, 'true');
  });

  const attributes = () => ({ tags: { stage: 'final' }, metadata: { ReviewedBy: 'tester' } });

  /** From a listing, which alone keeps the case of metadata names. */
  async function attributesAt(path) {
    const options = { prefix: blobAt(path).name, includeMetadata: true };
    const { metadata, properties } = (await container.listBlobsFlat(options).next()).value;
    return { type: properties.blobType, metadata, tags: (await blobAt(path).getTags()).tags };
  }

  const CHANGES = {
    'an append': ['oldnew', (file) => disk.fs.appendFileSync(file, 'new')],
    'a write': ['new', (file) => disk.fs.writeFileSync(file, 'new')],
    'a large write': ['x'.repeat(5 * MIB), (file) => disk.fs.writeFileSync(file, 'x'.repeat(5 * MIB))],
    'a truncation': ['o', (file) => disk.fs.truncateSync(file, 1)],
    'a move': ['old', (file) => Files.move(Files.move(disk.getPath(file), `${file}2`), file)],
  };
  for (const type of ['BlockBlob', 'AppendBlob']) {
    for (const [change, [text, action]] of Object.entries(CHANGES)) {
      test(`${change} keeps the type, the tags and the metadata names of a ${type}`, async () => {
        const file = `${newDirectory(disk)}/file`;
        if (type === 'BlockBlob') await put(file, 'old', attributes());
        else await blobAt(file).getAppendBlobClient().create(attributes());
        if (type === 'AppendBlob') await blobAt(file).getAppendBlobClient().appendBlock('old', 3);
        action(file);
        assert.deepEqual(await attributesAt(file), { type, ...attributes() });
        assert.ok((await textAt(file)) === text);
      });
    }
  }

  test('metadata is stored in the case that it is given in, or that it had', async () => {
    const path = disk.getPath(newDirectory(disk), 'file');
    await put(`${path}`, '', attributes());
    Files.setAttribute(path, 'azureBlob:metadata', { ...Files.getAttribute(path, 'azureBlob:metadata'), DueOn: 'x' });
    assert.deepEqual((await attributesAt(`${path}`)).metadata, { ReviewedBy: 'tester', DueOn: 'x' });
    assert.deepEqual(Files.getAttribute(path, 'azureBlob:metadata'), { reviewedby: 'tester', dueon: 'x' });
  });

  test('a blob whose tags may not be read is not written to', async (t) => {
    const { fs } = openRelayed(t);
    const file = `${newDirectory(disk)}/file`;
    await put(file, 'old', attributes());
    await relay.watch([{ method: 'GET', url: 'comp=tags', fault: 403 }], () =>
      assert.throws(() => fs.appendFileSync(file, 'new'), { code: 'EACCES' }),
    );
    assert.equal(await textAt(file), 'old');
  });

  test('a page blob is not written to', async () => {
    const file = `${newDirectory(disk)}/file`;
    await blobAt(file).getPageBlobClient().create(512);
    assert.throws(() => disk.fs.appendFileSync(file, 'a'), { code: 'ENOTSUP' });
    assert.throws(() => disk.fs.writeFileSync(file, noise(3 * MIB)), { code: 'ENOTSUP' });
    assertSameBytes(disk.fs.readFileSync(file), Buffer.alloc(512));
  });

  test('a blob with content whose name ends in a slash keeps its directory', async () => {
    const dir = newDirectory(disk);
    await put(`${dir}/`, 'data');
    assert.throws(() => disk.fs.rmdirSync(dir), { code: 'ENOTEMPTY' });
    assert.throws(() => disk.fs.rmSync(dir, { recursive: true }), { code: 'ENOTEMPTY' });
    assert.equal(await textAt(`${dir}/`), 'data');
  });

  test("rmdir copes with a hierarchical namespace's answers", async (t) => {
    const { fs } = openRelayed(t);
    const dir = newDirectory(disk);
    const answer = (url, fault, code) => [{ method: 'DELETE', url, fault, headers: { 'x-ms-error-code': code } }];
    await relay.watch(answer('', 409, 'DirectoryIsNotEmpty'), () =>
      assert.throws(() => fs.rmdirSync(dir), { code: 'ENOTEMPTY' }),
    );
    await relay.watch(answer(`${blobAt(dir).name}/`, 400, 'InvalidUri'), () => fs.rmdirSync(dir));
    assert.equal(await blobAt(dir).exists(), false);
  });

  test("blocks that another client's upload left behind are not in the way", async () => {
    const bytes = noise(2 * MIB + 1);
    for (const length of [48, 36, 6]) {
      const file = `${newDirectory(disk)}/file`;
      await blobAt(file).stageBlock(Buffer.alloc(length, 'a').toString('base64'), 'left', 4);
      disk.fs.writeFileSync(file, bytes);
      assertSameBytes(await blobAt(file).downloadToBuffer(), bytes);
    }
  });

  test('blocks that heapfs left behind are not in the way of the client library', async (t) => {
    const { fs } = openRelayed(t);
    const file = `${newDirectory(disk)}/file`;
    await relay.watch([{ method: 'PUT', url: 'comp=blocklist', fault: 403 }], () =>
      assert.throws(() => fs.writeFileSync(file, noise(2 * MIB)), { code: 'EACCES' }),
    );
    await blobAt(file).uploadData(Buffer.from('new'), { blockSize: 2, maxSingleShotSize: 1 });
    assert.equal(await textAt(file), 'new');
  });

  test('Retry-After is heeded', async (t) => {
    const { fs } = openRelayed(t);
    const requests = await relay.watch([{ method: 'HEAD', fault: 503, headers: { 'Retry-After': '3600' } }], () =>
      assert.throws(() => fs.statSync('file'), { code: 'EIO', message: /again in 3600 s/ }),
    );
    assert.equal(requests.length, 1);
  });

  test('a SAS token for one container allows what it says, and shows nowhere', (t) => {
    const dir = newDirectory(disk);
    const openWith = (letters) => {
      const permissions = sdk.ContainerSASPermissions.parse(letters);
      const terms = { containerName: 'first', permissions, expiresOn: new Date(Date.now() + 3_600_000) };
      const sasToken = sdk.generateBlobSASQueryParameters(terms, credential).toString();
      return openRelayed(t, { containers: 'first' }, { sasToken: `?${sasToken}` });
    };
    const writer = openWith('racwdl');
    writer.fs.writeFileSync(`${dir}/a`, 'text');
    writer.fs.copyFileSync(`${dir}/a`, `${dir}/b`);
    const path = writer.getPath(dir, 'b');
    assert.doesNotMatch([path.toUri(), toBlobUrl(path), inspect(providerOf(writer), { depth: null })].join(), /sig=/);
    writer.close();

    const reader = openWith('rl');
    assert.equal(reader.fs.readFileSync(`${dir}/b`, 'utf8'), 'text');
    throwsDiscreetly(() => reader.fs.writeFileSync(`${dir}/b`, ''), { code: 'EACCES', message: /403/ }, 'sig=');
  });

  test('a wrong key, a refused connection and a silent server each fail the opening', async () => {
    const accountKey = Buffer.from('wrong-s3cret').toString('base64');
    const denied = { name: 'AccessDeniedException', message: /403.*Check the credentials/ };
    throwsDiscreetly(() => open(relay.port, { accountKey }), denied, accountKey);
    const port = await vacatedPort();
    throwsDiscreetly(() => open(port, {}, { sasToken: 'sig=s3cret' }), { code: 'ECONNREFUSED' }, 's3cret');
    await relay.watch([{ method: 'GET', fault: 'silence' }], () =>
      assert.throws(() => open(relay.port, { timeout: 200 }), { code: 'ETIMEDOUT', message: /silent for 200 ms/ }),
    );
    open(relay.port).close();
  });

  test('a write fails if the server is killed in the middle of it', () =>
    shared.killDuringWrite(disk, `${newDirectory(disk)}/file`, server));
});
