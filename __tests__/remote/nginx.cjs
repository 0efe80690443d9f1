const assert = require('node:assert/strict');
const realFs = require('node:fs');
const { describe, test } = require('node:test');
const { startRelay } = require('./support/relay.cjs');
const { needing, startNginx } = require('./support/servers.cjs');
const { SAME_SECOND, open, webDavTests } = require('./support/webdav-tests.cjs');

describe('WebDAV on nginx with dav_ext', needing('nginx'), () => {
  webDavTests(startNginx, '', {
    env: { deleteUnlisted: true },
    impossible: {
      'odd names survive': 'nginx does not list dot files',
      [SAME_SECOND]: 'its tags change only with the second or the size',
    },
  });

  async function openOwn(t, options) {
    const server = await startNginx(options);
    const relay = await startRelay(server.port);
    const disk = open(relay.port, '');
    t.after(() => (disk.close(), relay.stop(), server.stop()));
    return {
      disk,
      fs: disk.fs,
      relay,
      onServer: () => realFs.readdirSync(server.directory, { recursive: true }).sort(),
    };
  }

  test('a directory that lists as empty is kept, and the error names the option', async (t) => {
    const { fs, onServer } = await openOwn(t);
    fs.mkdirSync('/a');
    const refusal = { code: 'ENOTEMPTY', message: /start with a dot.*deleteUnlisted/ };
    await Promise.all([1, 2, 3].map(() => assert.rejects(fs.promises.rmdir('/a'), refusal)));
    assert.throws(() => fs.rmSync('/a', { recursive: true }), { code: 'ENOTEMPTY' });
    assert.deepEqual(onServer(), ['a']);
  });

  test('it is kept also if the server takes no new dot file', async (t) => {
    const { disk, fs, relay, onServer } = await openOwn(t);
    disk.load({ '/a/.env': 'x' });
    await relay.watch([{ method: 'PUT', fault: 403 }], () =>
      assert.throws(() => fs.rmdirSync('/a'), { code: 'ENOTEMPTY' }),
    );
    assert.deepEqual(onServer(), ['a', 'a/.env']);
  });

  test('a directory moves with its dot files', async (t) => {
    const { disk, fs, onServer } = await openOwn(t);
    disk.load({ '/a/.env': 'x' });
    fs.renameSync('/a', '/b');
    assert.deepEqual(onServer(), ['b', 'b/.env']);
  });

  test('a read-only server refuses mkdir, and does not say that the name is taken', async (t) => {
    const { fs } = await openOwn(t, { readOnly: true });
    assert.throws(() => fs.mkdirSync('/a'), { code: 'EPERM' });
    assert.throws(() => fs.mkdirSync('/a/b', { recursive: true }), { code: 'EPERM' });
  });

  test('a server without locks is appended to', async (t) => {
    const { fs } = await openOwn(t, { locks: false });
    for (const letter of 'ab') fs.appendFileSync('/log', letter);
    assert.equal(fs.readFileSync('/log', 'utf8'), 'ab');
  });
});
