import { fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { Configuration, newFileSystem } from '../../src';
import { realUser, startedAsRoot } from './real-user';

// A body is `(fs, dir, host) => …`. `dir` is an empty directory and the working directory, and the umask is 022.
// `host` has `cwd`, `chdir`, `umask`, `runAs` and `isReal`. Bodies may use `expect`, but nothing else of Jest's.

const TIMEOUT = 30_000;
const children = new Map();
let count = 0;

if (!globalThis.diskSideBodies) afterAll(() => children.forEach((child) => child.connected && child.disconnect()));

/** Runs one test on heapfs and on a real temporary directory. */
export function onMemoryAndDisk(title, body, { asRoot = false } = {}) {
  const index = register(body);
  describe(title, () => {
    test('on heapfs', async () => void (await runInMemory(body, asRoot)), TIMEOUT);
    diskTest(asRoot)('on the disk', async () => void (await runOnDisk(index, asRoot)), TIMEOUT);
  });
}

/** For what differs between Node's versions: the body returns plain data, which must be the same on both. */
export function sameAsDisk(title, body, { asRoot = false } = {}) {
  const index = register(body);
  const compare = async () => {
    const expected = await runOnDisk(index, asRoot);
    expect(expected).not.toBeNull();
    expect(await runInMemory(body, asRoot)).toEqual(expected);
  };
  diskTest(asRoot)(`${title}, as on the disk`, compare, TIMEOUT);
}

/** Runs a body on the real disk alone, on any system, for a test of the facts that heapfs is built on. */
export function onDisk(title, body) {
  const index = register(body);
  test(title, async () => void (await runOnDisk(index, false)), TIMEOUT);
}

/** As JSON, with `dir` written as DIR. */
export function plainResult(result, dir) {
  const replacer = (_key, value) => (typeof value === 'bigint' ? `${value}n` : value);
  return JSON.parse(JSON.stringify(result ?? null, replacer).replaceAll(JSON.stringify(dir).slice(1, -1), 'DIR'));
}

export function hostOf(disk) {
  return {
    isReal: false,
    cwd: () => disk.cwd(),
    chdir: (directory) => disk.chdir(directory),
    umask: (mask) => disk.umask(mask),
    runAs: (user, action) => disk.runAs(user, action),
  };
}

function register(body) {
  globalThis.diskSideBodies?.push(body);
  return count++;
}

/** The unix preset is Linux, so no other system's disk can vouch for it. */
function diskTest(asRoot) {
  return process.platform === 'linux' && (startedAsRoot || !asRoot) ? test : test.skip;
}

async function runInMemory(body, asRoot) {
  const dir = '/tmp/heapfs-case';
  const builder = Configuration.unix().toBuilder().setWorkingDirectory(dir).setBlockSize(4096);
  const disk = newFileSystem(builder.setUser(asRoot ? 0 : realUser).build());
  try {
    return plainResult(await body(disk.fs, dir, hostOf(disk)), dir);
  } finally {
    disk.close();
  }
}

async function runOnDisk(index, asRoot) {
  const mode = asRoot ? 'root' : 'user';
  if (!children.get(mode)?.connected) {
    const args = [expect.getState().testPath, mode];
    children.set(mode, fork(path.join(__dirname, 'disk-side.cjs'), args, { execArgv: ['--no-warnings'] }));
  }
  const child = children.get(mode);
  const stop = new AbortController();
  const died = once(child, 'exit', stop).then(([code]) => [{ failure: `The disk side ended with status ${code}.` }]);
  child.send(index);
  const [{ failure, result }] = await Promise.race([once(child, 'message', stop), died]).finally(() => stop.abort());
  if (failure) throw new Error(failure);
  return result;
}
