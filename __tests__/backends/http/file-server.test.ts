import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { connect } from 'node:net';
import { createFileHandler, HttpHandlers, startFileServer } from '../../../src/entries/http';
import { Configuration, Files, IllegalArgumentException, newFileSystem, symlink } from '../../../src/index';
import { archive, open } from '../zip/archives';
import { outcome, serve } from './serving';

const NOT_FOUND = [404, '404 Not Found\n'];

function site(configuration = Configuration.unix()) {
  const disk = newFileSystem(configuration, {
    files: {
      'secret.txt': 'SECRET',
      'www-private/secret.txt': 'SECRET',
      www: {
        'a.txt': 'alpha',
        'no-type': '',
        'ü #%.json': '{}',
        '.env': 'SECRET',
        '.git/config': 'SECRET',
        docs: { 'index.htm': 'second', 'index.html': 'first' },
        old: { 'index.htm': 'second', 'index.html': symlink('../../secret.txt') },
        out: symlink('../secret.txt'),
        up: symlink('..'),
      },
    },
  });
  return { disk, root: disk.getPath('www') };
}

const linksIn = (page) => [...page.matchAll(/<a href="([^"]*)">/g)].map(([, href]) => href);

describe.each(['unix', 'osX', 'windows'])('under %s', (preset) => {
  const serveSite = (options?) => serve(site(Configuration[preset]()).root, options);

  test('files are served with their type and length', async () => {
    const { get, raw } = await serveSite();
    for (const [path, type, body] of [
      ['/a.txt?query', 'text/plain', 'alpha'],
      ['/no-type', 'application/octet-stream', ''],
      ['/%C3%BC%20%23%25.json', 'application/json', '{}'],
      ['/docs/', 'text/html', 'first'],
      ['/old/', 'text/html', 'second'],
    ]) {
      const response = await get(path);
      expect(await outcome(response)).toEqual([200, body]);
      expect(response.headers.get('content-type')).toBe(type);
      expect(response.headers.get('content-length')).toBe(String(body.length));
    }
    expect(await raw('http://localhost/a.txt')).toMatchObject({ status: 200, body: 'alpha' });
  });

  test('a listing has what can be fetched, and only that', async () => {
    const { get } = await serveSite();
    const links = linksIn(await (await get('/')).text());
    expect(links).toEqual(['a.txt', 'docs/', 'no-type', 'old/', '%C3%BC%20%23%25.json']);
    for (const link of links) expect((await outcome(get(`/${link}`)))[0]).toBe(200);
  });

  // prettier-ignore
  const OUTSIDE = [
    '/../secret.txt', '/docs/../../secret.txt', '/%2e%2e/secret.txt', '/..%2fsecret.txt', '/..%5csecret.txt',
    '/..\\secret.txt', '/docs%2f..%2f..%2fsecret.txt', '/docs%5c..%5c..%5csecret.txt', '/..%20/secret.txt',
    '/.../secret.txt', '/../www-private/secret.txt', '//work/secret.txt', '/%2fwork%2fsecret.txt', '/C:/work/secret.txt',
    '/C:secret.txt', '/C:%5cwork%5csecret.txt', '/%5cwork%5csecret.txt', '/a.txt::$DATA', '/a.txt%00', '/NUL',
    '/out', '/up/secret.txt', '/up/', '/old/index.html', '/a.txt/', '/a.txt/b', '/missing', `/${'n'.repeat(5000)}`,
  ];

  test.each([false, true])('no request leaves the root (hidden: %s)', async (hidden) => {
    const { raw } = await serveSite({ hidden });
    for (const target of OUTSIDE) expect([target, (await raw(target)).status]).toEqual([target, 404]);
    for (const target of ['/.env', '/.git/config']) expect((await raw(target)).status).toBe(hidden ? 200 : 404);
  });
});

test('a file that Windows marks as hidden, or that cannot be read, is not found', async () => {
  const [windows, unix] = [site(Configuration.windows()), site()];
  Files.setAttribute(windows.root.resolve('a.txt'), 'dos:hidden', true);
  unix.disk.fs.chmodSync('www/a.txt', 0);
  for (const { root } of [windows, unix]) {
    const { get } = await serve(root);
    expect(await outcome(get('/a.txt'))).toEqual(NOT_FOUND);
    expect(await (await get('/')).text()).not.toContain('a.txt');
  }
});

test('HEAD has the headers of GET, and no body', async () => {
  const { raw } = await serve(site().root);
  const withoutDate = ({ head }) => head.replace(/^Date: .*$/m, '');
  for (const target of ['/a.txt', '/', '/docs', '/missing']) {
    const head = await raw(target, 'HEAD');
    expect([withoutDate(head), head.body]).toEqual([withoutDate(await raw(target)), '']);
  }
});

test('other methods and malformed targets are refused', async () => {
  const { raw } = await serve(site().root);
  expect(await raw('/a.txt', 'PUT')).toMatchObject({ status: 405, head: expect.stringContaining('Allow: GET, HEAD') });
  expect((await raw('/a.txt', 'PROPFIND')).status).toBe(501);
  for (const target of ['/%', '/%c0%ae', '*']) expect((await raw(target)).status).toBe(400);
});

test("Node's server itself turns away CONNECT and a method that it does not know", async () => {
  const { raw } = await serve(site().root);
  expect((await raw('localhost:80', 'CONNECT')).head).toBe('');
  expect((await raw('/a.txt', 'BREW')).status).toBe(400);
});

test('a directory is redirected to its slash, never to another host or into a header', async () => {
  const disk = newFileSystem(undefined, { files: { 'example.test': {}, 'a\r\nb: c': {} } });
  const { raw } = await serve(disk.getPath(''));
  const location = async (target) => /^Location: (.*)$/m.exec((await raw(target)).head)[1];
  expect(await location('/example.test?a=%20')).toBe('/example.test/?a=%20');
  expect(await location('//example.test')).toBe('/example.test/');
  expect(await location('/a%0d%0ab:%20c')).toBe('/a%0D%0Ab%3A%20c/');
});

test('names in a listing stay text', async () => {
  const disk = newFileSystem(undefined, { files: { '<i>': { '"><b>&\'': '', 'javascript:x': '' } } });
  const { get } = await serve(disk.getPath(''));
  const page = await (await get('/%3Ci%3E/')).text();
  expect(page).toContain('<h1>Directory listing for /&lt;i&gt;/</h1>');
  expect(page).toContain('>&quot;&gt;&lt;b&gt;&amp;&#39;</a>');
  expect(linksIn(page)).toEqual(['%22%3E%3Cb%3E%26&#39;', 'javascript%3Ax']);
});

test('prefix, indexFiles and listings', async () => {
  const { get } = await serve(site().root, { prefix: '/static/v1', indexFiles: ['a.txt'], listings: false });
  expect(await outcome(get('/static/v1/'))).toEqual([200, 'alpha']);
  expect((await get('/static/v1')).headers.get('location')).toBe('/static/v1/');
  for (const path of ['/a.txt', '/static/', '/static/v1a.txt', '/static/v1/docs/']) {
    expect(await outcome(get(path))).toEqual(NOT_FOUND);
  }
});

test('a zip archive is served, and a damaged entry is a 500 that says why', async () => {
  const zip = open(
    archive([
      { name: 'site/index.html', content: 'home' },
      { name: 'site/bad', content: 'x', crc: 1 },
    ]),
  );
  const { get } = await serve(zip.getPath('site'));
  expect(await outcome(get('/'))).toEqual([200, 'home']);
  expect(await outcome(get('/', { range: 'bytes=1-2' }))).toEqual([206, 'om']);
  expect(await outcome(get('/bad'))).toEqual([500, expect.stringContaining('CRC-32')]);
});

describe('a large file', () => {
  async function download() {
    const disk = newFileSystem(Configuration.unix().toBuilder().setMaxOpenFiles(1).build(), { files: { large: '' } });
    disk.fs.truncateSync('large', 2 ** 40);
    const served = await serve(disk.getPath(''));
    const [response] = await once(get(`${served.server.url}/large`), 'response');
    return { disk, response, ...served };
  }

  test('streams, and is closed when the client leaves', async () => {
    const { response, get } = await download();
    expect(response.headers['content-length']).toBe(String(2 ** 40));
    expect((await outcome(get('/large', {}, 'HEAD')))[0]).toBe(500);
    response.destroy();
    let end;
    do end = await outcome(get('/large', { range: 'bytes=-2' }));
    while (end[0] === 500);
    expect(end).toEqual([206, '\0\0']);
  });

  test('that cannot be read to its end breaks the connection', async () => {
    const { disk, response } = await download();
    disk.faults.inject({ op: 'read', code: 'EIO' });
    await expect(response.forEach(() => {})).rejects.toThrow('aborted');
  });

  test('does not keep the server from closing', async () => {
    const { server, response } = await download();
    await server.close();
    await expect(response.forEach(() => {})).rejects.toThrow('aborted');
  });
});

test('pipelined requests are answered in order, each with the file open only in its turn', async () => {
  const oneAtATime = Configuration.unix().toBuilder().setMaxOpenFiles(1).build();
  const disk = newFileSystem(oneAtATime, { files: { a: '<a>', b: '<b>' } });
  const { server } = await serve(disk.getPath(''));
  const socket = connect(server.port, '127.0.0.1');
  socket.write('GET /a HTTP/1.1\r\nHost: x\r\n\r\nGET /b HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n');
  expect((await socket.toArray()).join('').match(/<.>/g)).toEqual(['<a>', '<b>']);
});

test('a file that shrinks while it is sent breaks the connection', async () => {
  const disk = newFileSystem(undefined, { files: { large: '' } });
  disk.fs.truncateSync('large', 2 ** 40);
  const response = await (await serve(disk.getPath(''))).get('/large');
  disk.fs.truncateSync('large', 0);
  await expect(response.arrayBuffer()).rejects.toThrow();
});

test('a file that has been fetched can be replaced at once, also on Windows', async () => {
  const disk = newFileSystem(Configuration.windows(), { files: { large: 'x'.repeat(1_000_000), next: 'y' } });
  const { get } = await serve(disk.getPath(''));
  expect((await (await get('/large')).text()).length).toBe(1_000_000);
  disk.fs.renameSync('next', 'large');
  expect(await outcome(get('/large'))).toEqual([200, 'y']);
});

test('a store that fails gives a 500, and the server goes on', async () => {
  const { disk, root } = site();
  const { get } = await serve(root);
  disk.faults.inject({ op: 'read', code: 'EIO', times: 1 });
  expect(await outcome(get('/a.txt'))).toEqual([500, expect.stringContaining('EIO')]);
  expect(await outcome(get('/a.txt'))).toEqual([200, 'alpha']);
  disk.close();
  expect(await outcome(get('/a.txt'))).toEqual([500, expect.stringContaining('closed')]);
});

test('canned replies combine with files', async () => {
  const api = HttpHandlers.of(201, { 'Content-Type': 'application/json', 'Set-Cookie': ['a=1', 'b=2'] }, '"ü"');
  const broken = () => Promise.reject(new Error('on purpose'));
  const rest = HttpHandlers.handleOrElse(({ url }) => url === '/broken', broken, createFileHandler(site().root));
  const { get } = await serve(HttpHandlers.handleOrElse(({ method }) => method === 'POST', api, rest));
  const created = await get('/a.txt', {}, 'POST');
  expect([await outcome(created), created.headers.getSetCookie()]).toEqual([
    [201, '"ü"'],
    ['a=1', 'b=2'],
  ]);
  expect(await outcome(get('/a.txt'))).toEqual([200, 'alpha']);
  expect(await outcome(get('/broken'))).toEqual([500, expect.stringContaining('on purpose')]);
});

test("the handler works in a server of one's own, whose port is then taken", async () => {
  const { root } = site();
  const server = createServer(createFileHandler(root));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const port = server.address()['port'];
  try {
    expect(await outcome(fetch(`http://127.0.0.1:${port}/a.txt`))).toEqual([200, 'alpha']);
    await expect(startFileServer(root, { port })).rejects.toThrow('EADDRINUSE');
  } finally {
    server.close().closeAllConnections();
  }
});

test('the server listens on loopback until it is disposed', async () => {
  const { server } = await serve(site().root);
  expect(server.server.address()).toMatchObject({ address: '127.0.0.1', port: server.port });
  await server[Symbol.asyncDispose]();
  expect(server.server.listening).toBe(false);
});

test('mistakes in set-up are refused at once', async () => {
  const { root } = site();
  for (const mistake of [
    () => createFileHandler('www' as never),
    () => createFileHandler(root.resolve('a.txt')),
    () => createFileHandler(root, { prefix: 'static' }),
    () => createFileHandler(root, { listing: false } as never),
    () => HttpHandlers.of(99),
    () => HttpHandlers.of(204, {}, 'body'),
    () => HttpHandlers.of(200, 'body' as never),
    () => HttpHandlers.handleOrElse(() => true, undefined, undefined),
  ]) {
    expect(mistake).toThrow(IllegalArgumentException);
  }
  expect(() => HttpHandlers.of(200, { a: 'b\r\nc: d' })).toThrow('Invalid character');
  await expect(startFileServer(root, { host: '0.0.0.0' } as never)).rejects.toThrow("unknown option 'host'");
});
