const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const net = require('node:net');
const { pipeline } = require('node:stream/promises');
const { describe, test } = require('node:test');
const { promisify } = require('node:util');
const { FileSystems } = require('./support/heapfs.cjs');
const { HOST, USER, needing, startRclone } = require('./support/servers.cjs');
const { open, webDavTests } = require('./support/webdav-tests.cjs');

describe('WebDAV on rclone, with basic authentication', needing('rclone'), () => {
  const getServer = webDavTests(startRclone, '/dav');

  test('no callback or promise call blocks the event loop', async (t) => {
    // All requests pass through this thread, so a call that blocked it would time out.
    const passage = net.createServer((near) =>
      pipeline(near, net.connect(getServer().port, HOST), near).catch(() => {}),
    );
    await once(passage.listen(0, HOST), 'listening');
    const disk = open(passage.address().port, '/dav', { timeout: 15_000 });
    t.after(() => (disk.close(), passage.close()));
    const { fs } = disk;
    const callbacks = new Proxy(fs, { get: (_fs, name) => promisify(fs[name]) });

    for (const calls of [fs.promises, callbacks]) {
      const dir = await calls.mkdtemp('/unblocked-');
      await calls.mkdir(`${dir}/a/b`, { recursive: true });
      await calls.writeFile(`${dir}/a/b/file`, 'first');
      await calls.appendFile(`${dir}/a/b/file`, ' and more', { flush: true });
      await calls.truncate(`${dir}/a/b/file`, 9);
      await calls.cp(`${dir}/a`, `${dir}/c`, { recursive: true });
      await calls.copyFile(`${dir}/c/b/file`, `${dir}/copy`);
      await calls.rename(`${dir}/copy`, `${dir}/moved`);
      await calls.access(await calls.realpath(`${dir}/moved`));
      await pipeline(fs.createReadStream(`${dir}/moved`), fs.createWriteStream(`${dir}/piped`));
      assert.equal(await calls.readFile(`${dir}/piped`, 'utf8'), 'first and');
      const names = [];
      for await (const { name } of await calls.opendir(dir, { recursive: true })) names.push(name);
      assert.deepEqual(names.sort(), ['a', 'b', 'b', 'c', 'file', 'file', 'moved', 'piped']);
      await calls.rm(dir, { recursive: true });
      await assert.rejects(calls.lstat(dir), { code: 'ENOENT' });
    }

    const handle = await fs.promises.open('/unblocked', 'w+');
    await handle.writev([Buffer.from('a'), Buffer.from('b')], 0);
    await handle.sync();
    assert.equal(await handle.readFile('utf8'), 'ab');
    await handle.close();
  });

  test('a password may hold any letters', async (t) => {
    const user = { username: 'prüfer', password: 'пароль:1' };
    const server = await startRclone({ user });
    t.after(server.stop);
    const disk = open(server.port, '/dav', user);
    assert.deepEqual(disk.fs.readdirSync('/'), []);
    disk.close();
  });

  test('webdavs:// is TLS, and needs a certificate that is trusted', async (t) => {
    const server = await startRclone({ tls: true });
    t.after(server.stop);
    const uri = `webdavs://${HOST}:${server.port}/dav`;
    const disk = FileSystems.newFileSystem(uri, USER);
    assert.throws(() => disk.fs.readdirSync('/'), { message: /certificate is not trusted/ });
    disk.close();

    const program = `
      const { FileSystems } = require(${JSON.stringify(require.resolve('./support/heapfs.cjs'))});
      const { fs } = FileSystems.newFileSystem('${uri}', ${JSON.stringify(USER)});
      fs.writeFileSync('/file', 'secured');
      process.stdout.write(fs.readFileSync('/file'));`;
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: `${server.home}/cert.pem` };
    assert.equal(execFileSync(process.execPath, ['-e', program], { env, encoding: 'utf8' }), 'secured');
  });
});
