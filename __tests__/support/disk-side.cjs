// The child process in which `onMemoryAndDisk` tests meet the real disk. It loads one test file, keeps the bodies
// of those tests, and runs them on request.
require('./register-typescript.cjs');
const fs = require('node:fs');

const [testFile, mode] = process.argv.slice(2);
const ignore = () => {};
const ignored = Object.assign(() => {}, { each: () => ignore, skip: ignore });
const each = (rows) => (_title, body) => rows.forEach((row) => body(...(Array.isArray(row) ? row : [row])));
const describe = Object.assign((_title, body) => body(), { each });
describe.skip = describe;

// `expect` brings graceful-fs, which patches these.
const { close, closeSync } = fs;
const { cwd, chdir } = process;
const bodies = [];
Object.assign(globalThis, { describe, expect: require('expect').expect, diskSideBodies: bodies });
for (const name of ['test', 'it', 'beforeAll', 'beforeEach', 'afterEach', 'afterAll']) globalThis[name] = ignored;
require(testFile);
Object.assign(fs, { close, closeSync });
Object.assign(process, { cwd, chdir });

const { plainResult } = require('./on-memory-and-disk.ts');
const { dropPrivileges, withEffectiveUser } = require('./real-user.ts');
const { makeScratchDirectory, removeScratchDirectory } = require('./scratch.ts');
if (mode !== 'root') dropPrivileges();

const host = {
  isReal: true,
  cwd: () => process.cwd(),
  chdir: (path) => process.chdir(path),
  umask: (mask) => process.umask(mask),
  runAs: withEffectiveUser,
};

process.on('message', async (index) => {
  const dir = makeScratchDirectory();
  let reply;
  try {
    fs.chmodSync(dir, 0o755);
    process.chdir(dir);
    process.umask(0o022);
    reply = { result: plainResult(await bodies[index](fs, dir, host), dir) };
  } catch (error) {
    reply = { failure: String(error?.stack ?? error) };
  }
  process.chdir('/');
  removeScratchDirectory(dir);
  process.send(reply);
});
process.on('disconnect', () => process.exit());
