import { newFileSystem } from '../../../src/index';
import { outcome, serve } from './serving';

const DIGITS = '0123456789';
const [BEFORE, MODIFIED, AFTER] = [36, 37, 38].map((second) => `Sun, 06 Nov 1994 08:49:${second} GMT`);

let disk, get, tag;
beforeEach(async () => {
  disk = newFileSystem(undefined, { files: { 'digits.txt': DIGITS, empty: '' } });
  disk.fs.utimesSync('digits.txt', 0, Date.parse(MODIFIED) / 1000 + 0.5);
  ({ get } = await serve(disk.getPath('')));
  tag = (await get('/digits.txt', {}, 'HEAD')).headers.get('etag');
});

test.each([
  [{ 'if-modified-since': MODIFIED }, 304],
  [{ 'if-modified-since': AFTER }, 304],
  [{ 'if-modified-since': BEFORE }, 200],
  [{ 'if-modified-since': 'Sunday, 06-Nov-94 08:49:37 GMT' }, 304],
  [{ 'if-modified-since': 'Sunday, 06-Nov-94 08:49:36 GMT' }, 200],
  [{ 'if-modified-since': 'Sun Nov  6 08:49:37 1994' }, 304],
  [{ 'if-modified-since': '2030' }, 200],
  [{ 'if-unmodified-since': MODIFIED }, 200],
  [{ 'if-unmodified-since': BEFORE }, 412],
  [{ 'if-unmodified-since': 'Sun, 06 Nix 1994 08:49:36 GMT' }, 200],
  [{ 'if-none-match': 'TAG' }, 304],
  [{ 'if-none-match': '"a,b", W/TAG' }, 304],
  [{ 'if-none-match': '*' }, 304],
  [{ 'if-none-match': '"other"', 'if-modified-since': AFTER }, 200],
  [{ 'if-match': '"other", TAG', 'if-unmodified-since': BEFORE }, 200],
  [{ 'if-match': '*' }, 200],
  [{ 'if-match': 'W/TAG' }, 412],
  [{ 'if-match': '"other"', 'if-none-match': 'TAG' }, 412],
  [{ range: 'bytes=99-', 'if-none-match': 'TAG' }, 304],
  [{ range: 'bytes=0-0', 'if-range': 'TAG' }, 206],
  [{ range: 'bytes=0-0', 'if-range': MODIFIED }, 206],
  [{ range: 'bytes=0-0', 'if-range': 'W/TAG' }, 200],
  [{ range: 'bytes=0-0', 'if-range': AFTER }, 200],
])('%j gives %i', async (template, status) => {
  const headers = Object.entries(template).map(([name, value]) => [name, value.replace('TAG', tag)]);
  const response = await get('/digits.txt', headers);
  expect(await outcome(response)).toEqual([status, { 200: DIGITS, 206: '0', 304: '' }[status] ?? expect.any(String)]);
  expect([response.headers.get('etag'), response.headers.get('last-modified')]).toEqual([tag, MODIFIED]);
});

test.each([
  ['has just been written', () => new Date()],
  ['has a time in the future', () => new Date('2400-01-01')],
])('a date in If-Range does not match a file that %s', async (_title, time) => {
  jest.useFakeTimers({ now: Date.now(), doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate', 'setTimeout'] });
  try {
    disk.fs.utimesSync('digits.txt', 0, time());
    const date = (await get('/digits.txt', {}, 'HEAD')).headers.get('last-modified');
    expect(await outcome(get('/digits.txt', { range: 'bytes=1-', 'if-range': date }))).toEqual([200, DIGITS]);
  } finally {
    jest.useRealTimers();
  }
});

test('a change gives another tag, and a time in the future is given as now', async () => {
  disk.fs.utimesSync('digits.txt', 0, new Date('2400-01-01'));
  const { status, headers } = await get('/digits.txt', { 'if-none-match': tag }, 'HEAD');
  expect([status, headers.get('last-modified')]).toEqual([200, headers.get('date')]);
});

test('a listing has no validators', async () => {
  expect((await outcome(get('/', { 'if-modified-since': 'Fri, 01 Jan 2100 00:00:00 GMT' })))[0]).toBe(200);
  expect((await outcome(get('/', { 'if-match': '"any"' })))[0]).toBe(412);
});

test.each([
  ['bytes=2-4', 206, 'bytes 2-4/10', '234'],
  ['BYTES=7-', 206, 'bytes 7-9/10', '789'],
  ['bytes=-2', 206, 'bytes 8-9/10', '89'],
  ['bytes=-99', 206, 'bytes 0-9/10', DIGITS],
  [`bytes=9-${'9'.repeat(400)}`, 206, 'bytes 9-9/10', '9'],
  ['bytes=20-30, ,1-1', 206, 'bytes 1-1/10', '1'],
  ['bytes=10-', 416, 'bytes */10', expect.any(String)],
  ['bytes=-0', 416, 'bytes */10', expect.any(String)],
  ['bytes=4-2', 200, null, DIGITS],
  ['bytes=-', 200, null, DIGITS],
  ['bytes=1-2,x', 200, null, DIGITS],
  ['lines=1-2', 200, null, DIGITS],
  ['bytes=0-,0-', 200, null, DIGITS],
  [`bytes=${'99-,'.repeat(101)}`, 200, null, DIGITS],
])('range %#', async (range, status, contentRange, body) => {
  const response = await get('/digits.txt', { range });
  expect([...(await outcome(response)), response.headers.get('content-range')]).toEqual([status, body, contentRange]);
});

test('several ranges come as parts, in the order asked for', async () => {
  const response = await get('/digits.txt', { range: 'bytes=-1,0-1' });
  const [, boundary] = /^multipart\/byteranges; boundary=(.+)$/.exec(response.headers.get('content-type'));
  const part = (range, body) => [
    `--${boundary}`,
    'Content-Type: text/plain',
    `Content-Range: bytes ${range}/10`,
    '',
    body,
  ];
  const lines = [...part('9-9', '9'), ...part('0-1', '01'), `--${boundary}--`, ''];
  expect(await outcome(response)).toEqual([206, lines.join('\r\n')]);
});

test('HEAD and an empty file have no ranges', async () => {
  const { status, headers } = await get('/digits.txt', { range: 'bytes=0-0' }, 'HEAD');
  expect([status, headers.get('content-length'), headers.get('accept-ranges')]).toEqual([200, '10', 'bytes']);
  expect(await outcome(get('/empty', { range: 'bytes=-1' }))).toEqual([200, '']);
  expect((await outcome(get('/empty', { range: 'bytes=0-' })))[0]).toBe(416);
});
