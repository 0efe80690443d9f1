const assert = require('node:assert/strict');
const realFs = require('node:fs');
const { describe, test } = require('node:test');
const { needing, startSabre } = require('./support/servers.cjs');
const { MIB, noise } = require('./support/shared-tests.cjs');
const { SAME_SECOND, open, webDavTests } = require('./support/webdav-tests.cjs');

describe('WebDAV on sabre/dav behind Apache and PHP-FPM', needing('sabre'), () => {
  const getServer = webDavTests(startSabre, '/dav', {
    impossible: {
      chunkedUploads: 'PHP-FPM drops a chunked body',
      [SAME_SECOND]: 'it has no tags, and its times are whole seconds',
    },
  });

  test('a chunked upload that the server drops is an error', (t) => {
    const disk = open(getServer().port, '/dav/chunked', { chunkedUploads: true });
    t.after(() => disk.close());
    realFs.mkdirSync(`${getServer().directory}/chunked`);
    realFs.chmodSync(`${getServer().directory}/chunked`, 0o777);
    assert.throws(() => disk.fs.writeFileSync('/file', noise(5 * MIB)), { code: 'EIO', message: /chunkedUploads/ });
  });
});
