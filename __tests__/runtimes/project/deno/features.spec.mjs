/* global Deno */
import assert from 'node:assert';
import fs from 'node:fs';
import { describeEachPlatform, useFileSystem, withFileSystem } from 'heapfs/deno';
import { isEscape } from '../shared/options.mjs';

const canary = process.env.HEAPFS_CANARY;
const names = () => fs.readdirSync(canary).sort().join();
const pause = () => new Promise((resolve) => setTimeout(resolve, 1));

// A hook may come before useFileSystem().
Deno.test.beforeEach(() => Deno.writeTextFile(`${canary}/each`, '', { createNew: true }));
const disk = useFileSystem({ files: { [canary]: {} }, onEscape: 'throw' });
Deno.test.beforeAll(() => Deno.writeTextFile(`${canary}/all`, ''));
Deno.test.afterEach(() => assert.ok(!fs.existsSync(`${canary}/each`)));
Deno.test.afterEach(() => Deno.remove(`${canary}/each`));
Deno.test.afterAll(() => assert.strictEqual(names(), 'all'));

function isFresh() {
  assert.strictEqual(names(), 'all,each');
  Deno.writeTextFileSync(`${canary}/own`, 'text');
  assert.strictEqual(disk.fs.readFileSync(`${canary}/own`, 'utf8'), 'text');
}

Deno.test(isFresh);
Deno.test('a name and a function', isFresh);
Deno.test('a name, options and a function', { sanitizeOps: true, sanitizeResources: true }, isFresh);
Deno.test({ name: 'an object', fn: isFresh });
Deno.test({ name: 'an object and a function' }, isFresh);
Deno.test.each([[1], [2]])('row %i', (row) => (assert.strictEqual(typeof row, 'number'), isFresh()));

Deno.test('steps share the test’s files', async (t) => {
  await t.step('writes', isFresh);
  await t.step('reads', () => assert.strictEqual(names(), 'all,each,own'));
});

let isNextRunning = false;
let late;
Deno.test('a test leaves a timer', { sanitizeOps: false, sanitizeResources: false }, () => {
  late = (async () => {
    while (!isNextRunning) await pause();
    await Deno.writeTextFile(`${canary}/late`, '');
    return names();
  })();
});
Deno.test('the timer writes to the files of its own test', { sanitizeOps: false }, async () => {
  isNextRunning = true;
  assert.deepStrictEqual([await late, names()], ['all,late', 'all,each']);
});

Deno.test('withFileSystem keeps concurrent work apart', async () => {
  const work = (name) =>
    withFileSystem({}, async () => {
      await Deno.writeTextFile('a', name);
      await pause();
      return Deno.readTextFile('a');
    });
  assert.deepStrictEqual(await Promise.all(['x', 'y'].map(work)), ['x', 'y']);
});

Deno.test('a lock is refused', () => {
  const file = Deno.createSync('a');
  assert.throws(() => file.lockSync(), Deno.errors.NotSupported);
  file.close();
});

describeEachPlatform('each platform', (platformDisk) => {
  const { platform } = platformDisk.configuration;
  Deno.test.beforeEach(() => Deno.writeTextFile('hook', platform, { createNew: true }));
  Deno.test('is what Deno shows', async () => {
    assert.strictEqual(Deno.build.os, platform.replace('win32', 'windows'));
    assert.strictEqual(Deno.cwd(), platformDisk.cwd());
    assert.strictEqual(await Deno.readTextFile('hook'), platform);
    assert.ok(platformDisk.fs.statSync(await Deno.makeTempDir()).isDirectory());
  });
});

const file = `${canary}/escaped`;
const escapes = {
  output: () => new Deno.Command('touch', { args: [file] }).output(),
  outputSync: () => new Deno.Command('touch', { args: [file] }).outputSync(),
  'Command’s spawn': () => new Deno.Command('touch', { args: [file] }).spawn(),
  spawn: () => Deno.spawn('touch', [file]),
  spawnAndWait: () => Deno.spawnAndWait('touch', [file]),
  spawnAndWaitSync: () => Deno.spawnAndWaitSync('touch', [file]),
  run: () => Deno.run({ cmd: ['touch', file] }),
  watchFs: () => Deno.watchFs(canary),
  openKv: () => Deno.openKv(file),
  dlopen: () => Deno.dlopen(file, {}),
  listen: () => Deno.listen({ transport: 'unix', path: file }),
  connect: () => Deno.connect({ transport: 'unix', path: file }),
  serve: () => Deno.serve({ path: file }, () => new Response()),
};
for (const [name, call] of Object.entries(escapes))
  Deno.test(`${name} is an escape`, () => assert.rejects(async () => call(), isEscape));

Deno.test('what needs no file is no escape', async () => {
  (await Deno.openKv(':memory:')).close();
  Deno.listen({ hostname: '127.0.0.1', port: 0 }).close();
});

Deno.test('an escape that is allowed has the real disk', () =>
  withFileSystem({ onEscape: 'allow' }, async () => {
    const { stdout } = await new Deno.Command('cat', { args: ['assets/greeting.txt'] }).output();
    assert.strictEqual(new TextDecoder().decode(stdout), 'from the real disk\n');
  }),
);

Deno.test('an overlay reads a real file and a real link', () =>
  withFileSystem({ overlay: true }, () => {
    assert.match(fs.readFileSync('deno/features.spec.mjs', 'utf8'), /a real file and a real link/);
    assert.strictEqual(fs.readlinkSync('/proc/self'), String(Deno.pid));
  }),
);
