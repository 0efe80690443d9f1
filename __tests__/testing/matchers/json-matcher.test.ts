import { stripVTControlCharacters } from 'node:util';
import { file, newFileSystem, symlink } from '../../../src';
import '../../../src/entries/jest';

const disk = newFileSystem(undefined, {
  files: {
    'config.json': file({ content: '{\r\n  "port": 80, "hosts": ["a"]\r\n}\r\n', mode: 0 }),
    'marked.json': '\ufeff[1]',
    'null.json': 'null',
    'broken.json': '{"port":',
    'empty.json': '',
    'latin1.json': Buffer.from('"é"', 'latin1'),
    link: symlink('config.json'),
  },
});

function failure(assertion) {
  try {
    assertion();
  } catch (error) {
    return stripVTControlCharacters(error.message);
  }
  throw new Error('The assertion passed.');
}

test('compares values, whatever their order and layout', () => {
  expect(disk).toHaveJsonFile('config.json', { hosts: ['a'], port: 80 });
  expect(disk).toHaveJsonFile(disk.getPath('link'), expect.objectContaining({ port: expect.any(Number) }));
  expect(disk).not.toHaveJsonFile('config.json', { port: 80 });
});

test('null is a value', () => {
  expect(disk).toHaveJsonFile('null.json', null);
  expect(disk).not.toHaveJsonFile('config.json', null);
});

test('ignores a byte order mark', () => expect(disk).toHaveJsonFile('marked.json', [1]));

test('without a value, takes any JSON and nothing else', () => {
  expect(disk).toHaveJsonFile('config.json');
  for (const path of ['broken.json', 'empty.json', 'latin1.json', 'absent', '.']) expect(disk).not.toHaveJsonFile(path);
});

test.each([
  ['config.json', /has another value:[^]*- +"port": 81,\n\+ +"port": 80,/],
  ['broken.json', /'broken.json' is not JSON: \w/],
  ['latin1.json', /is not JSON: it is not UTF-8/],
  ['Config.json', /The nearest names are: 'config.json'/],
])('explains a failure for %s', (path, explanation) => {
  expect(failure(() => expect(disk).toHaveJsonFile(path, { hosts: ['a'], port: 81 }))).toMatch(explanation);
});
