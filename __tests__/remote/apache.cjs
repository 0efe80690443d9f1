const assert = require('node:assert/strict');
const realFs = require('node:fs');
const { describe, test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { startRelay } = require('./support/relay.cjs');
const { needing, startApache } = require('./support/servers.cjs');
const { MIB, assertSameBytes, newDirectory, noise } = require('./support/shared-tests.cjs');
const { open, webDavTests } = require('./support/webdav-tests.cjs');

describe("WebDAV on Apache's mod_dav, with digest authentication", needing('apache'), () => {
  const getServer = webDavTests(startApache, '/digest');

  function openFor(t, base, env, port = getServer().port) {
    const disk = open(port, base, env);
    t.after(() => disk.close());
    return disk;
  }

  test('basic authentication is used where the server asks for it, unless digest was chosen', (t) => {
    const disk = openFor(t, '/basic');
    const dir = newDirectory(disk);
    assert.deepEqual(disk.fs.readdirSync(dir), []);
    assert.throws(() => openFor(t, `/basic${dir}`, { authType: 'digest' }).fs.readdirSync('/'), { code: 'EACCES' });
  });

  test('a server that asks for a digest never gets the password', async (t) => {
    const relay = await startRelay(getServer().port);
    t.after(relay.stop);
    const disk = openFor(t, '/digest', {}, relay.port);
    const requests = await relay.watch([], () => disk.fs.readdirSync('/'));
    const kinds = new Set(requests.map(({ headers }) => headers.authorization?.split(' ')[0]));
    assert.deepEqual([...kinds], [undefined, 'Digest']);
  });

  test('a file arrives whole although the nonce has gone stale since it was opened', async (t) => {
    const { fs } = openFor(t, '/brief', { chunkedUploads: true });
    for (const size of [100, 3 * MIB]) {
      const fd = fs.openSync('/late', 'w');
      await sleep(1100);
      fs.writeSync(fd, noise(size));
      fs.closeSync(fd);
      assertSameBytes(fs.readFileSync('/late'), noise(size));
    }
  });

  test('the server refuses an exclusive creation that another has won', async (t) => {
    const disk = openFor(t, '/basic');
    const file = `${newDirectory(disk)}/lock`;
    const relay = await startRelay(getServer().port);
    t.after(relay.stop);
    const late = openFor(t, '/basic', { authType: 'basic' }, relay.port);
    disk.fs.writeFileSync(file, 'first', { flag: 'wx' });
    // The file was not there yet when the second one looked.
    await relay.watch([{ method: 'PROPFIND', url: 'lock', fault: 404 }], () =>
      assert.throws(() => late.fs.writeFileSync(file, 'second', { flag: 'wx' }), { code: 'EEXIST' }),
    );
    assert.equal(disk.fs.readFileSync(file, 'utf8'), 'first');
  });

  test('a directory that the server may not write to refuses a file', (t) => {
    const disk = openFor(t, '/basic', { retries: 0 });
    const dir = newDirectory(disk);
    realFs.chmodSync(getServer().directory + dir, 0o555);
    for (const size of [1, 8 * MIB])
      assert.throws(() => disk.fs.writeFileSync(`${dir}/file`, noise(size)), { message: /answered (403|500)/ });
    assert.deepEqual(disk.fs.readdirSync(dir), []);
  });
});
