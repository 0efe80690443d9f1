// No runner at all.
import assert from 'node:assert';
import fse from 'fs-extra';
import { withFileSystem } from 'heapfs/node-test';

const file = `${process.env.HEAPFS_CANARY}/a`;
const write = (text) =>
  withFileSystem({}, async (disk) => {
    await fse.outputFile(file, text);
    return disk.toJSON()[file];
  });

assert.deepStrictEqual(await Promise.all([write('one'), write('two')]), ['one', 'two']);
console.log('both in memory');
