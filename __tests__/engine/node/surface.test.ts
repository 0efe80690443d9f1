import realFs from 'node:fs';
import { Configuration, newFileSystem } from '../../../src';
import { FS_CALLS } from '../../../src/engine/node/call-makers';

/** What Node leaves in sight although it is neither documented nor of use to a program. */
const INTERNAL = /^(_handle|_ignoreMatcher|processReadResult|readSyncRecursive)$/;

/** The type of each member, inherited ones too. Accessors are read only on the modules. */
function membersOf(object, isModule) {
  const members = {};
  for (
    let holder = object;
    holder && !Object.hasOwn(holder, 'hasOwnProperty');
    holder = Object.getPrototypeOf(holder)
  ) {
    for (const key of Reflect.ownKeys(holder)) {
      const isPublic = typeof key === 'string' ? !INTERNAL.test(key) : /^Symbol\.|ispose$/.test(key.description);
      if (isPublic) members[String(key)] ??= isModule ? typeof object[key] : 'present';
    }
  }
  return members;
}

const { fs } = newFileSystem(Configuration.forCurrentPlatform(), { files: { file: '' } });

test.each([
  ['node:fs', (module) => module],
  ['node:fs/promises', (module) => module.promises],
  ['fs.constants', (module) => module.constants],
])('heapfs has every export of %s', (_name, pick) => {
  const expected = membersOf(pick(realFs), true);
  expect(Object.keys(expected).length).toBeGreaterThan(25);
  expect(membersOf(pick(fs), true)).toMatchObject(expected);
});

test('the module has every call that a facade can make', () => {
  expect(Object.keys(fs)).toEqual(expect.arrayContaining([...FS_CALLS.keys()]));
});

const listener = () => {};
const objects = {
  FileHandle: [(module, file) => module.promises.open(file), (handle) => handle.close()],
  Dir: [(module) => module.opendirSync('.'), (dir) => dir.close()],
  Dirent: [(module) => module.readdirSync('.', { withFileTypes: true })[0]],
  Stats: [(module, file) => module.statSync(file)],
  BigIntStats: [(module, file) => module.statSync(file, { bigint: true })],
  StatFs: [(module, file) => module.statfsSync(file)],
  FSWatcher: [(module, file) => module.watch(file), (watcher) => watcher.close()],
  StatWatcher: [(module, file) => module.watchFile(file, listener), (_, module, file) => module.unwatchFile(file)],
  ReadStream: [(module, file) => module.createReadStream(file), (stream) => stream.close()],
  WriteStream: [(module) => module.WriteStream.prototype],
  ...(realFs.Utf8Stream && { Utf8Stream: [(module) => module.Utf8Stream.prototype] }),
};

test.each(Object.keys(objects))('a %s has every member that Node’s has', async (name) => {
  const [make, dispose] = objects[name];
  const describeOn = async (module, file) => {
    const object = await make(module, file);
    const members = { ...membersOf(object, false), class: object.constructor.name };
    await dispose?.(object, module, file);
    return members;
  };
  expect(await describeOn(fs, 'file')).toMatchObject(await describeOn(realFs, __filename));
});
