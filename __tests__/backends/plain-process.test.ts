import { execFileSync } from 'node:child_process';
import path from 'node:path';

/** What a script prints as JSON, in a process that has loaded nothing else of heapfs. */
function resultOf(script) {
  const register = path.join(__dirname, '../support/register-typescript.cjs');
  const options = { cwd: path.join(__dirname, '../..'), encoding: 'utf8' } as const;
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', '-r', register, '-e', script], options));
}

let result;
beforeAll(() => {
  result = resultOf(`
    const { FileSystems, newFileSystem } = require('./src/index.ts');
    const loaded = Object.keys(require.cache).map((file) => require('node:path').relative('src', file));

    const isFound = (uri) => { try { return FileSystems.getFileSystem(uri).isOpen(); } catch { return false; } };
    const held = newFileSystem();
    const uriOf = (disk) => disk.getPath('/').toUri();
    const uris = { held: uriOf(held), dropped: uriOf(newFileSystem()), named: uriOf(newFileSystem(undefined, { name: 'a' })) };
    const closed = new WeakRef(newFileSystem(undefined, { name: 'b' }));
    closed.deref().close();

    require('./src/entries/host.ts');
    const host = FileSystems.getDefault();
    host.cwd();
    process.chdir('src');
    const follows = host.cwd() === process.cwd() && host.fs.existsSync('index.ts');

    setImmediate(() => {
      gc();
      const found = Object.keys(uris).filter((key) => isFound(uris[key]));
      console.log(JSON.stringify({ loaded, found, isClosedFreed: !closed.deref(), follows, held: held.name }));
    });
  `);
}, 60_000);

test('heapfs alone loads no other provider, no wrapper and no server', () => {
  expect(result.loaded).toContain('index.ts');
  expect(result.loaded.filter((file) => /^(providers|http|entries|provider.(conformance|store))\b/.test(file))).toEqual(
    [],
  );
});

test('a dropped file system is garbage-collected, unless it has a name and is open', () => {
  expect(result).toMatchObject({ found: ['held', 'named'], isClosedFreed: true });
});

test('the default file system follows process.chdir()', () => {
  expect(result.follows).toBe(true);
});
