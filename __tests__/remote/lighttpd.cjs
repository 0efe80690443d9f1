const { describe } = require('node:test');
const { needing, startLighttpd } = require('./support/servers.cjs');
const { webDavTests } = require('./support/webdav-tests.cjs');

describe('WebDAV on lighttpd, with digest authentication', needing('lighttpd'), () => {
  webDavTests(startLighttpd, '');
});
