// Servers that misbehave. They run in this thread, which also shows that promise calls do not block it.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const http = require('node:http');
const { text } = require('node:stream/consumers');
const { test } = require('node:test');
const { promisify } = require('node:util');
const { FileSystems } = require('./support/heapfs.cjs');
const { HOST, vacatedPort } = require('./support/servers.cjs');

const OK = '<status>HTTP/1.1 200 OK</status>';
const part = (href, properties) =>
  `<response><href>${href}</href><propstat><prop>${properties}</prop>${OK}</propstat></response>`;
const file = (href) => part(href, '<resourcetype/><getcontentlength>10</getcontentlength>');
const folder = (href) => part(href, '<resourcetype><collection/></resourcetype>');
const propstat = (properties, status) =>
  `<propstat><prop>${properties}</prop><status>HTTP/1.1 ${status} Oh</status></propstat>`;
const inParts = (href, ...parts) => `<response><href>${href}</href>${parts.join('')}</response>`;
const failed = (href, status) => `<response><href>${href}</href><status>HTTP/1.1 ${status} Oh</status></response>`;
const multiStatus = (response, ...parts) =>
  response.writeHead(207).end(`<multistatus xmlns="DAV:">${parts.join('')}</multistatus>`);

/** Has the directory /dir and the file /file, unless `handlers` say otherwise, by method. */
async function serve(t, handlers, env = {}) {
  const requests = [];
  const PROPFIND = ({ url }, response) => {
    if (url === '/file') multiStatus(response, file(url));
    else if (['/', '/dir', '/dir/'].includes(url)) multiStatus(response, folder(url));
    else response.writeHead(404).end();
  };
  const server = http.createServer((request, response) => {
    requests.push(request);
    const { [request.method]: handler = answering(405) } = { PROPFIND, ...handlers };
    handler(request, response);
  });
  await once(server.listen(0, HOST), 'listening');
  const disk = FileSystems.newFileSystem(`webdav://${HOST}:${server.address().port}`, { retries: 0, ...env });
  t.after(() => {
    disk.close();
    server.close().closeAllConnections();
  });
  return { disk, fs: disk.fs.promises, requests };
}

const answering = (status, headers) => (request, response) =>
  request.resume().on('end', () => response.writeHead(status, headers).end());

test('a bearer token goes with each request, of callback calls too', async (t) => {
  const bodies = [];
  const PUT = async (request, response) => {
    bodies.push(await text(request));
    response.writeHead(201).end();
  };
  const { disk, requests } = await serve(t, { PUT }, { token: 'abc.def' });
  await promisify(disk.fs.writeFile)('/dir/new', 'text');
  assert.deepEqual(bodies, ['text']);
  assert.deepEqual([...new Set(requests.map(({ headers }) => headers.authorization))], ['Bearer abc.def']);
});

test('statuses become the usual errors', async (t) => {
  const codes = { 401: 'EACCES', 403: 'EACCES', 404: 'ENOENT', 409: 'ENOENT', 413: 'EFBIG', 423: 'EBUSY' };
  Object.assign(codes, { 414: 'ENAMETOOLONG', 500: 'EIO', 501: 'ENOTSUP', 507: 'ENOSPC' });
  for (const [status, code] of Object.entries(codes)) {
    const { fs } = await serve(t, { PUT: answering(Number(status)) });
    await assert.rejects(fs.writeFile('/file', 'text'), { code });
  }
});

test('a failure inside a multi-status reply is a failure', async (t) => {
  const partly = (status) => (_request, response) => multiStatus(response, failed('/dir/held', status));
  const { fs } = await serve(t, { DELETE: partly(423), MOVE: partly(403), COPY: partly(507) });
  await assert.rejects(fs.rmdir('/dir'), { code: 'EBUSY', message: /423 Locked for \/dir\/held/ });
  await assert.rejects(fs.rename('/dir', '/new'), { code: 'EACCES' });
  await assert.rejects(fs.copyFile('/file', '/new'), { code: 'ENOSPC' });
});

/** A server that answers the listing of /dir with this body. */
const listing = (t, body) =>
  serve(t, {
    PROPFIND: ({ headers, url }, response) =>
      headers.depth === '1' ? response.writeHead(207).end(body) : multiStatus(response, folder(url)),
  });
const ofDir = (...parts) => `<multistatus xmlns="DAV:">${folder('/dir/')}${parts.join('')}</multistatus>`;

test('a directory whose listing is in doubt is not deleted', async (t) => {
  const whole = ofDir(file('/dir/a'));
  const doubts = [
    ...[0, 26, ofDir().length - 14, whole.length - 20, whole.length - 1].map((length) => whole.slice(0, length)),
    ofDir(file('/elsewhere/deep/a')),
    ofDir(file('/dir/..')),
    ofDir(failed('/dir/', 507)),
    ofDir('<response><href>/dir/a</href></response>'),
    ofDir(file('/dir/a&b')),
    ofDir('<x:response/>'),
    ofDir('<a>'.repeat(64) + '</a>'.repeat(64)),
    ofDir() + whole,
    `<!DOCTYPE multistatus [<!ENTITY a "b">]>${ofDir()}`,
    ofDir().replace('DAV:', 'urn:other'),
    '<multistatus xmlns="DAV:"/>',
  ];
  for (const doubt of doubts) {
    const { fs, requests } = await listing(t, doubt);
    await assert.rejects(fs.readdir('/dir'), { code: /^(EPROTO|ENOSPC)$/ }, doubt);
    await assert.rejects(fs.rmdir('/dir'), { code: /^(EPROTO|ENOSPC)$/ }, doubt);
    assert.ok(requests.every(({ method }) => method === 'PROPFIND'));
  }
});

test('a member that the server refuses to describe is listed, and keeps its directory', async (t) => {
  const forbidden = [
    failed('/dir/a', 403),
    failed('/dir/b/', 403),
    inParts('/dir/c', propstat('<resourcetype/>', 403)),
  ];
  const { fs } = await listing(t, ofDir(...forbidden, failed('/dir/d', 404), file('/dir/e')));
  const entries = await fs.readdir('/dir', { withFileTypes: true });
  assert.equal(entries.map((entry) => entry.name + (entry.isDirectory() ? '/' : '')).join(), 'a,b/,c,d,e');
  await assert.rejects((await listing(t, ofDir(forbidden[0]))).fs.rmdir('/dir'), { code: 'ENOTEMPTY' });
});

test('a listing may be spelt in any way that XML allows', async (t) => {
  const foreign = '<resourcetype xmlns="urn:other"><collection/></resourcetype><resourcetype/>';
  const prefixed = file('/dir/p')
    .replace(/<(\/?)/g, '<$1z:')
    .replace('<z:response', '$& xmlns:z="DAV:"');
  const members = ['/dir/a&#38;b', '/dir/c&#x26;&amp;amp;', '<![CDATA[/dir/d&]]>', '\n /dir/e<!-- - -->é \n'];
  const xml = ofDir(...members.map(file), part('/dir/f', foreign), prefixed);
  const utf16 = () => Buffer.from(`\ufeff${xml}`, 'utf16le');
  for (const body of [xml, `\ufeff${xml}`, utf16(), utf16().swap16()]) {
    const entries = await (await listing(t, body)).fs.readdir('/dir', { withFileTypes: true });
    const files = entries.filter((entry) => entry.isFile()).map(({ name }) => name);
    assert.deepEqual(files, ['a&b', 'c&&amp;', 'd&', 'eé', 'f', 'p']);
  }
});

test('a listing may have thousands of entities', async (t) => {
  const members = Array.from({ length: 3000 }, (_, index) => part(`/dir/${index}`, '<getetag>&quot;a&quot;</getetag>'));
  assert.equal((await (await listing(t, ofDir(...members))).fs.readdir('/dir')).length, 3000);
});

test('all parts of a response are read, in any order', async (t) => {
  const missing = propstat('<creationdate/><getetag/>', 404);
  const parts = {
    '/file': [missing, propstat('<resourcetype/>', 200), propstat('<getcontentlength>10</getcontentlength>', 200)],
    '/dir': [propstat('<getcontentlength/>', 404), propstat('<resourcetype><collection/></resourcetype>', 200)],
  };
  for (const order of ['slice', 'toReversed']) {
    const PROPFIND = ({ url }, response) => multiStatus(response, inParts(url, ...parts[url][order]()));
    const { disk, fs, requests } = await serve(t, { PROPFIND });
    assert.equal((await fs.stat('/file')).size, 10);
    await (await fs.open('/file', disk.fs.constants.O_CREAT | disk.fs.constants.O_RDWR)).close();
    await assert.rejects(fs.unlink('/dir'), { code: 'EISDIR' });
    assert.ok(requests.every(({ method }) => method === 'PROPFIND'));
  }
});

test('what may be a directory is not deleted as a file, and what may exist is not created', async (t) => {
  const doubts = [
    [propstat('<resourcetype/>', 403), propstat('<getcontentlength>0</getcontentlength>', 200)],
    [propstat('<resourcetype/>', 404)],
  ];
  for (const parts of doubts) {
    const PROPFIND = ({ url }, response) => multiStatus(response, inParts(url, ...parts));
    const { fs } = await serve(t, { PROPFIND, HEAD: answering(200, { 'Content-Length': '0' }) });
    await assert.rejects(fs.unlink('/dir'), { code: 'EPROTO' });
    await assert.rejects(fs.open('/dir', 'a'), { code: 'EPROTO' });
  }
});

test('the password is sent only in a way that the server has offered', async (t) => {
  const digest = 'Digest realm="a, b", nonce="n", qop="auth-int, auth"';
  const sha = 'Digest realm="r", nonce="other", algorithm=SHA-256';
  const answers = [
    [[], undefined],
    [['NTLM'], undefined],
    [['Negotiate', 'Bearer realm="Basic"'], undefined],
    [['Bearer realm="x, Basic realm=\\"y\\"", basic = z'], undefined],
    [[sha], undefined],
    [[`Negotiate, ${digest}`], 'Digest'],
    [[`Basic realm="r", ${digest}, ${sha}`], 'Digest'],
    [['Basic realm="r"', sha, digest], 'Digest'],
    [[`Negotiate YII=, ${sha}, bASIC realm=r`], 'Basic'],
  ];
  for (const [offers, scheme] of answers) {
    const PROPFIND = answering(401, { 'WWW-Authenticate': offers });
    const { fs, requests } = await serve(t, { PROPFIND }, { username: 'u', password: 'p' });
    await assert.rejects(fs.stat('/'), { code: 'EACCES' });
    const sent = requests.map(({ headers }) => headers.authorization).filter(Boolean);
    assert.deepEqual(
      sent.map((each) => each.split(' ')[0]),
      scheme ? [scheme] : [],
      `${offers}`,
    );
    if (scheme === 'Digest') assert.match(sent[0], /realm="a, b", nonce="n", .*qop=auth,/);
  }
});

test('Retry-After is waited for, in seconds or as a date by the clock of the server', async (t) => {
  const dated = { Date: 'Sat, 01 Jan 2000 00:00:00 GMT', 'Retry-After': 'Sat, 01 Jan 2000 00:00:01 GMT' };
  const cases = [
    ['PROPFIND', 503, dated, (fs) => fs.stat('/file')],
    ['DELETE', 429, { 'Retry-After': '1' }, (fs) => fs.unlink('/file')],
    ['PUT', 429, { 'Retry-After': '1' }, (fs) => fs.appendFile('/new', 'a')],
  ];
  const run = async ([method, status, headers, call]) => {
    const times = [];
    const handler = (...args) => (times.push(performance.now()), answering(status, headers)(...args));
    await assert.rejects(call((await serve(t, { [method]: handler }, { retries: 1 })).fs), /again in 1 s/);
    assert.ok(times[1] - times[0] > 990, `${method}: ${times}`);
  };
  await Promise.all(cases.map(run));
});

test('a Retry-After beyond the time-out fails at once', async (t) => {
  const { fs, requests } = await serve(t, { PROPFIND: answering(429, { 'Retry-After': '3600' }) }, { retries: 3 });
  await assert.rejects(fs.stat('/file'), { code: 'EBUSY', message: /again in 3600 s/ });
  assert.equal(requests.length, 1);
});

test('a server whose LOCK never works is appended to without one, and retried only at first', async (t) => {
  const { fs, requests } = await serve(t, { LOCK: answering(500), PUT: answering(201) }, { retries: 1 });
  for (const name of ['/a', '/b']) await fs.appendFile(name, 'text');
  const methods = requests.map(({ method }) => method).filter((method) => method !== 'PROPFIND');
  assert.deepEqual(methods, ['LOCK', 'LOCK', 'PUT', 'LOCK', 'PUT']);
});

test('a lock is renewed during a slow append, and one that another client keeps ends in EBUSY', async (t) => {
  let renewed;
  const renewal = new Promise((resolve) => (renewed = resolve));
  const LOCK = (request, response) => {
    if (request.headers.if) renewed();
    answering(200, { 'Lock-Token': '<urn:a>' })(request, response);
  };
  const PUT = (request, response) => renewal.then(() => answering(201)(request, response));
  const slow = await serve(t, { LOCK, PUT, UNLOCK: answering(204) });
  const held = await serve(t, { LOCK: answering(423) });
  await Promise.all([
    slow.fs.appendFile('/new', 'a'),
    assert.rejects(held.fs.appendFile('/file', 'a'), { code: 'EBUSY', message: /has locked/ }),
  ]);
  const sent = slow.requests.filter(({ method }) => method !== 'PROPFIND');
  assert.deepEqual(
    sent.map(({ method, headers }) => [method, headers.if ?? headers['lock-token']]),
    [
      ['LOCK', undefined],
      ['PUT', '(<urn:a>)'],
      ['LOCK', '(<urn:a>)'],
      ['UNLOCK', '<urn:a>'],
    ],
  );
});

test('a server that is no WebDAV server is named as such', async (t) => {
  for (const status of [200, 207]) {
    const { fs } = await serve(t, { PROPFIND: (_request, response) => response.writeHead(status).end('<html>') });
    await assert.rejects(fs.stat('/'), { code: 'EPROTO', message: /Is this a WebDAV server/ });
  }
});

test('a redirect is not followed', async (t) => {
  const { fs, requests } = await serve(t, { PROPFIND: answering(302, { Location: '/login/page?ticket=s3cret' }) });
  await assert.rejects(fs.stat('/file'), { code: 'EPROTO', message: /redirects to http:.*\/login\/page\. / });
  assert.equal(requests.length, 1);
});

test('a server that ignores ranges is still read at the right place', async (t) => {
  const { disk } = await serve(t, { GET: (_request, response) => response.end('0123456789') });
  assert.equal(await text(disk.fs.createReadStream('/file', { start: 4, end: 6 })), '456');
});

test('a file whose size is not listed is not taken for empty', async (t) => {
  const PROPFIND = ({ url }, response) => multiStatus(response, part(url, '<resourcetype/>'));
  const telling = await serve(t, { PROPFIND, HEAD: answering(200, { 'Content-Length': '7' }) });
  assert.equal((await telling.fs.stat('/file')).size, 7);
  const secretive = await serve(t, { PROPFIND, HEAD: answering(200) });
  await assert.rejects(secretive.fs.readFile('/file'), { code: 'EPROTO' });
});

test('a reply that ends early is not taken for the whole file', async (t) => {
  const GET = (_request, response) => response.writeHead(206, { 'Content-Range': 'bytes 0-9/10' }).end();
  await assert.rejects((await serve(t, { GET })).fs.readFile('/file'), { code: 'ECONNRESET' });
});

test('a look-up is tried as often as retries says, and a deletion once', async (t) => {
  const looking = await serve(t, { PROPFIND: answering(503) }, { retries: 2 });
  await assert.rejects(looking.fs.stat('/file'), { code: 'EIO', message: /503 Service Unavailable/ });
  assert.equal(looking.requests.length, 3);
  const deleting = await serve(t, { DELETE: answering(503) }, { retries: 2 });
  await assert.rejects(deleting.fs.unlink('/file'), { code: 'EIO' });
  assert.equal(deleting.requests.filter(({ method }) => method === 'DELETE').length, 1);
});

test('a server that falls silent times out, whatever it was doing', async (t) => {
  const silent = { code: 'ETIMEDOUT', message: /silent for 1500 ms$/ };
  const halfway = (status) => (_request, response) => response.writeHead(status).write('<');
  const cases = [
    [{ PROPFIND() {} }, (fs) => fs.stat('/file')],
    [{ PROPFIND: halfway(207) }, (fs) => fs.readdir('/dir')],
    [{ GET: halfway(200) }, (fs) => fs.readFile('/file')],
    [{ PUT() {} }, (fs) => fs.writeFile('/file', 'small')],
    [{ PUT() {} }, (fs) => fs.writeFile('/file', Buffer.alloc(32 * 1024 * 1024))],
  ];
  const run = async ([handlers, call]) => call((await serve(t, handlers, { timeout: 1500, retries: 3 })).fs);
  await Promise.all(cases.map((each) => assert.rejects(run(each), silent)));
});

test('a synchronous call says why a server in its own thread cannot answer', async (t) => {
  const { disk } = await serve(t, {}, { timeout: 100 });
  assert.throws(() => disk.fs.statSync('/file'), { code: 'ETIMEDOUT', message: /If the server runs in this thread/ });
});

test('a refused connection is ECONNREFUSED', async () => {
  const disk = FileSystems.newFileSystem(`webdav://${HOST}:${await vacatedPort()}`, { retries: 1 });
  assert.throws(() => disk.fs.readdirSync('/'), { code: 'ECONNREFUSED', message: /refused the connection/ });
  await assert.rejects(disk.fs.promises.readdir('/'), { code: 'ECONNREFUSED' });
  disk.close();
});

test('closing the file system ends the calls that wait', async (t) => {
  const { disk, fs } = await serve(t, { PROPFIND: () => disk.close() });
  await assert.rejects(fs.stat('/file'), { name: 'ClosedFileSystemException' });
});
