const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { describe, test } = require('node:test');
const { FileSystems } = require('./support/heapfs.cjs');
const { HOST, USER, needing, startRclone } = require('./support/servers.cjs');
const { open, webDavTests } = require('./support/webdav-tests.cjs');

describe('WebDAV on rclone, with basic authentication', needing('rclone'), () => {
  webDavTests(startRclone, '/dav', []);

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
