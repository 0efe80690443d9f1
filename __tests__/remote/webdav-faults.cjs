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
    ({ PROPFIND, ...handlers })[request.method](request, response);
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

test('a directory whose listing is in doubt is not deleted', async (t) => {
  for (const doubt of [failed('/dir/a', 403), failed('/dir/a', 404), file('/elsewhere/deep/a'), file('/dir/..')]) {
    const PROPFIND = ({ headers }, response) =>
      multiStatus(response, folder('/dir/'), headers.depth === '1' ? doubt : '');
    const { fs, requests } = await serve(t, { PROPFIND });
    await assert.rejects(fs.readdir('/dir'), { message: /The server/ });
    await assert.rejects(fs.rmdir('/dir'), { message: /The server/ });
    assert.ok(requests.every(({ method }) => method === 'PROPFIND'));
  }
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
  const halfway = (status) => (_request, response) => response.writeHead(status).write('0');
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
