// What is measured. `fresh()` gives an empty file system: its `fs`, and the absolute directory to work in.
const realFs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

/** As deep as the real temporary directory is, so that every subject looks up as many names. */
const TOP = '/home/user';
const SCRATCH = realFs.existsSync('/dev/shm') ? '/dev/shm' : os.tmpdir();

function heapfs(preset, top = TOP, separator = '/') {
  return () => {
    const { Configuration, newFileSystem } = require('..');
    return { fresh: () => ({ fs: newFileSystem(Configuration[preset]()).fs, top, separator }) };
  };
}

const subjects = {
  heapfs: heapfs('unix'),
  'heapfs osX': heapfs('osX'),
  'heapfs windows': heapfs('windows', 'C:\\Users\\user', '\\'),

  /** The intercepted `node:fs`. All rounds run in one fixture, so a snapshot empties it. */
  'heapfs fixture'() {
    const entry = globalThis.test ? 'heapfs/jest' : 'heapfs/node-test';
    require(`${entry}/setup`);
    const { withFileSystem } = require(entry);
    const fs = require('node:fs');
    let empty;
    return {
      around: (serve) =>
        withFileSystem({}, (disk) => {
          const snapshot = disk.snapshot();
          empty = () => disk.restore(snapshot);
          return serve();
        }),
      fresh: () => (empty(), { fs, top: TOP, separator: '/' }),
    };
  },

  memfs() {
    const { memfs } = require('memfs');
    return { fresh: () => ({ fs: memfs().fs, top: TOP, separator: '/' }) };
  },

  ZenFS() {
    const { fs, InMemory, mount, umount } = require('@zenfs/core');
    return {
      fresh() {
        umount('/');
        mount('/', InMemory.create({}));
        return { fs, top: TOP, separator: '/' };
      },
    };
  },

  'mock-fs'() {
    const mock = require('mock-fs');
    return { fresh: () => (mock({}), { fs: realFs, top: TOP, separator: '/' }), end: () => mock.restore() };
  },

  tmpfs() {
    const made = [];
    return {
      fresh: () => ({
        fs: realFs,
        top: made[made.push(realFs.mkdtempSync(path.join(SCRATCH, 'heapfs-'))) - 1],
        separator: '/',
      }),
      end: () => made.splice(0).forEach((top) => realFs.rmSync(top, { recursive: true })),
    };
  },
};

module.exports = { subjects, SCRATCH };
