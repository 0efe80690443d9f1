import { test } from 'bun:test';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { file, write } from 'bun';
import { withFileSystem } from 'heapfs/bun';
import { compare, titleOf } from '../shared/both-sides.mjs';

const PATHS = 'digits marked.json absent absent/a/b empty link dangling loop secret closed/a digits/a'.split(' ');

const ON_EACH_PATH = [
  (path) => file(path).text(),
  (path) => file(path).bytes(),
  (path) => file(path).arrayBuffer(),
  (path) => file(path).exists(),
  (path) => file(path).delete(),
  async (path) => (await file(path).stat()).isFile(),
  (path) => new Response(file(path).stream()).text(),
  (path) => new Response(file(path)).text(),
  (path) => [file(path).name, file(path).type, path === 'empty' || file(path).size],
  (path) => write(path, 'é'),
  (path) => write(path, ''),
  (path) => write(path, 'a', { createPath: false }),
  (path) => file(path).write(new Uint16Array([1, 2])),
  (path) => write(path, file('full/inner/leaf')),
  // For a directory, Bun's own error has no code.
  (path) => write('copy', file(path)).catch((error) => (path === 'empty' ? 'refused' : error.code)),
  async (path) => {
    const sink = file(path).writer();
    return [sink.write('é'), await sink.flush(), sink.write(new Uint8Array([65])), await sink.end()];
  },
];

const OTHERS = [
  () => file('marked.json').json(),
  () => file(pathToFileURL('digits')).text(),
  () => file(Buffer.from('digits')).text(),
  () => [file('digits', { type: 'x/y' }).type, file('digits') instanceof Blob, file('absent').lastModified],
  () =>
    Promise.all(
      [[-3], [2, 5], [5, 2], [4, 99], []].map((bounds) =>
        file('digits')
          .slice(...bounds)
          .text(),
      ),
    ),
  () => [[-3], [2, 5], [5, 2], [2]].map((bounds) => file('digits').slice(...bounds).size),
  () => file('digits').slice(2, 8).slice(1, 3).text(),
  () => (fs.utimesSync('digits', 5, 7), file('digits').lastModified),
  () => new Response(file('marked.json')).headers.get('content-type'),
  () => new Response('a').constructor === Response,
  () => new Blob([file('digits').slice(0, 0), 'a']).size,
  () => write('a', ['a', new Uint8Array([66]), new Blob(['c'])]),
  () => write('a', new Response('body')),
  () => write('a', new Blob(['streamed']).stream()),
  () => write('a', new ArrayBuffer(2)),
  () => write('a', 12),
  () => write('a', null),
  () => write('a', 'text', { mode: 0o600 }),
  () => write('a', file('digits'), { mode: 0o600 }),
  () => write(file('a'), file('digits').slice(2, 4).stream()),
  () => write(pathToFileURL('a'), 'text'),
  () => Promise.all([write('a', 'at once'), fs.readFileSync('a', 'utf8')]),
  async () => {
    const early = file('a');
    await write(early, 'later');
    return [await early.text(), await new Response(early).text()];
  },
  async () => {
    const form = new FormData();
    form.set('upload', file('digits'));
    return (await new Response(form).formData()).get('upload').text();
  },
  async () => {
    const descriptor = fs.openSync('a', 'w');
    await write(file(descriptor), 'text');
    fs.closeSync(descriptor);
  },
];

const describeError = ({ code }) => code;

for (const action of ON_EACH_PATH) {
  for (const path of PATHS)
    test(`${path}: ${titleOf(action)}`, () => compare(withFileSystem, () => action(path), describeError));
}
for (const action of OTHERS) test(titleOf(action), () => compare(withFileSystem, action, describeError));
