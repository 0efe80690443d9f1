import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Assertion, AssertionError, expect, should, use } from 'chai';
import { newFileSystem, symlink } from 'heapfs';
import heapfsChai from 'heapfs/chai';

const earlierCalls = [];
Assertion.addMethod('directory', function () {
  earlierCalls.push(this._obj);
});
use(heapfsChai);

const files = { 'a.json': '{"port":80}', src: { b: 'text #{this}' }, link: symlink('src') };
const disk = newFileSystem(undefined, { files });
const [before, trace] = [disk.snapshot(), disk.trace()];
disk.fs.writeFileSync('src/c', disk.fs.readFileSync('src/b'));
const unportable = newFileSystem(undefined, { files: { 'a:b': '' } });

/** For each matcher: a subject and arguments for which it holds, and others for which it does not. */
const CASES = {
  file: [
    [disk, 'src/b', /text/],
    [disk, 'src/b', 'other'],
  ],
  jsonFile: [
    [disk, 'a.json', { port: 80 }],
    [disk, 'a.json', { port: '80' }],
  ],
  directory: [
    [disk, 'src'],
    [disk, 'a.json'],
  ],
  symlink: [
    [disk, 'link', 'src'],
    [disk, 'src'],
  ],
  matchTree: [
    [disk, files, { partial: true }],
    [disk, files],
  ],
  portable: [[disk], [unportable]],
  changedSince: [
    [disk, before, { added: ['src/c'] }],
    [disk, disk.snapshot()],
  ],
  operation: [
    [trace, { op: 'write' }, 1],
    [trace, { op: 'unlink' }],
  ],
  read: [
    [trace, 'src/b'],
    [trace, 'a.json'],
  ],
  changedOnlyIn: [
    [trace, 'src'],
    [trace, 'out'],
  ],
};

for (const [name, [[subject, ...args], [otherSubject, ...otherArgs]]] of Object.entries(CASES)) {
  test(name, () => {
    expect(subject).to[name](...args);
    expect(otherSubject).not.to[name](...otherArgs);
    assert.throws(() => expect(subject).not.to[name](...args), AssertionError);
    assert.throws(() => expect(otherSubject).to[name](...otherArgs), AssertionError);
  });
}

test('they chain, and serve should', () => {
  should();
  assert.throws(() => disk.should.have.file('a.json').and.file('absent'), /no 'absent'/);
});

test('a value may hold an asymmetric matcher', () => {
  const above = (limit) => ({ asymmetricMatch: (value) => value > limit });
  expect(disk).to.have.jsonFile('a.json', { port: above(79) });
  expect(disk).not.to.have.jsonFile('a.json', { port: above(80) });
});

test('a failure has the caller’s message, the text as it is, and values for a diff', () => {
  assert.throws(() => expect(disk, 'saving').to.have.file('src/b', 'other'), {
    message: /^saving: Expected the file system to have a file 'src\/b'[^]*Received: 'text #\{this\}'/,
    actual: 'text #{this}',
    expected: 'other',
  });
});

test('a wrong subject is an error, even after not', () => {
  assert.throws(() => expect('src').not.to.have.file('b'), /must be a FileSystem/);
});

test('an earlier plugin keeps its own subjects', () => {
  expect('/real/path').to.be.a.directory();
  assert.deepEqual(earlierCalls, ['/real/path']);
});
