/* global Deno */
import assert from 'node:assert';
import path from 'node:path';
import * as imported from 'imported-dependency';
import dependency from 'required-dependency';
import { withFileSystem } from 'heapfs/deno';

const [os, sep, cwd] = {
  unix: ['linux', '/', '/work'],
  osx: ['darwin', '/', '/work'],
  windows: ['windows', '\\', 'C:\\work'],
}[process.env.HEAPFS_PLATFORM];
const atLoad = [Deno.build.os, imported.atLoad.sep, dependency.atLoad.cwd, Deno.cwd()];

Deno.test('modules saw the platform as they loaded', () => assert.deepStrictEqual(atLoad, [os, sep, cwd, cwd]));

Deno.test('it is the default', () =>
  withFileSystem({ files: { a: '' } }, () => assert.strictEqual(Deno.realPathSync('a'), `${cwd}${sep}a`)),
);

Deno.test('the real disk is found by the paths that are shown', async () => {
  assert.strictEqual(await Deno.readTextFile(path.resolve('assets', 'greeting.txt')), 'from the real disk\n');
});
