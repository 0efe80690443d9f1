/* global Worker */
import assert from 'node:assert';
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { Worker as NodeWorker } from 'node:worker_threads';
import { Configuration } from 'heapfs';

const canary = process.env.HEAPFS_CANARY;
const project = process.cwd();

export const isEscape = { code: 'ERR_HEAPFS_ESCAPE' };

/** The options, as the runtime's own `read` and `write` of text meet them. */
export default function options({ test, withFileSystem, read, write }) {
  const testWith = (title, given, action) => test(title, () => withFileSystem(given, action));

  testWith('overlay reads the real disk, and writes to memory', { overlay: true }, async (disk) => {
    assert.strictEqual(await read('assets/greeting.txt'), 'from the real disk\n');
    await write(`${canary}/a`, 'kept');
    assert.deepStrictEqual(disk.toJSON(), { [`${canary}/a`]: 'kept' });
  });

  testWith('mount shows real files', { mount: 'assets' }, async () => {
    assert.strictEqual(await read(new URL('../assets/greeting.txt', import.meta.url)), 'from the real disk\n');
    await assert.rejects(read(`${project}/package.json`), { code: 'ENOENT' });
  });

  test('passThrough has the real disk', async () => {
    const directory = fs.mkdtempSync(`${os.tmpdir()}/heapfs-through-`);
    await withFileSystem({ passThrough: directory }, async () => {
      await write(`${directory}/own`, 'real');
      await fs.promises.writeFile(`${directory}/node`, await read(`${directory}/own`));
    });
    assert.strictEqual(fs.readFileSync(`${directory}/node`, 'utf8'), 'real');
    fs.rmSync(directory, { recursive: true });
  });

  testWith('a fault fails the call', {}, async (disk) => {
    disk.faults.inject({ op: 'write', code: 'ENOSPC' });
    await assert.rejects(write('a', 'text'), { code: 'ENOSPC' });
  });

  testWith('Windows names work', { configuration: Configuration.windows(), files: { 'a.txt': 'a' } }, async () => {
    assert.strictEqual(await read('c:\\WORK\\A.TXT'), 'a');
  });

  testWith('env and home hold', { env: { ONLY_HERE: 'yes' }, home: '/h' }, () => {
    assert.deepStrictEqual([process.env.ONLY_HERE, os.homedir()], ['yes', '/h']);
  });

  test('follow is refused by name', () => {
    for (const follow of [true, ['children']])
      assert.throws(() => withFileSystem({ follow }, () => {}), /follow cannot work in (Bun|Deno)/);
    withFileSystem({ follow: false }, () => {});
  });

  testWith('Node’s and the web’s ways out are escapes', { onEscape: 'throw' }, async () => {
    const { DatabaseSync } = await import('node:sqlite');
    const script = new URL('../src/lazy.mjs', import.meta.url);
    assert.throws(() => execSync(`touch ${canary}/child`), isEscape);
    assert.throws(() => new DatabaseSync(`${canary}/db`), isEscape);
    assert.throws(() => new NodeWorker(script), isEscape);
    assert.throws(() => new Worker(script, { type: 'module' }), isEscape);
    await assert.rejects(async () => fetch(script), isEscape);
    assert.strictEqual(await (await fetch('data:,text')).text(), 'text');
  });
}
