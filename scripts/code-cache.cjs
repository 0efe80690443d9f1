// Keeps what V8 has compiled of the chunks from one test process to the next, and is copied to dist/. Vitest and
// node:test start a process for each test file, and compiling is most of what heapfs would cost each of them.
// Whatever goes wrong with the cache, the chunk is compiled from its source. docs/fixtures.md tells users of it.
'use strict';
// The functions that call no other export of `fs`, taken before anything replaces them.
const {
  closeSync,
  fstatSync,
  lstatSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  unlinkSync,
  writeSync,
} = require('node:fs');
const { basename, dirname, join } = require('node:path');
const { Script } = require('node:vm');

const USER = process.geteuid?.();
const PACKAGES = dirname(dirname(__dirname));
const DIRECTORY = join(PACKAGES, '.cache', 'heapfs');
const PREFIX = `${process.version}-${process.arch}-`;

/** Whoever can write the cache can run code in the tests. */
const isPrivate = ({ uid, mode }) => uid === USER && (mode & 0o022) === 0;

/** What this process has compiled or taken from the cache. */
const chunks = [];
let hasNews = false;

/** Gives nothing for a file that cannot be read, or whose status is not accepted. */
function read(file, accepts = () => true) {
  let descriptor;
  try {
    descriptor = openSync(file, 'r');
    const stats = fstatSync(descriptor);
    if (!accepts(stats)) return undefined;
    const bytes = Buffer.allocUnsafeSlow(stats.size);
    return readSync(descriptor, bytes) === bytes.length ? bytes : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/**
 * A cache file holds the chunk's path, its source, and then the code twice. V8 checks only the length of the source,
 * crashes on damaged code, and on Node 20 keeps the old path for stacks. Comparing is quicker than loading a checksum.
 */
function findCode(cacheFile, origin) {
  let rest = read(cacheFile, isPrivate);
  for (const part of origin) {
    if (!rest?.subarray(0, part.length).equals(part)) return undefined;
    rest = rest.subarray(part.length);
  }
  const code = rest.subarray(0, rest.length / 2);
  return code.equals(rest.subarray(code.length)) ? code : undefined;
}

/** Other processes see the old file or the new one, whole. */
function replace(file, bytes) {
  const draft = `${file}.${process.pid}-${process.hrtime.bigint()}`;
  const descriptor = openSync(draft, 'wx', 0o600);
  try {
    writeSync(descriptor, bytes);
    renameSync(draft, file);
  } catch {
    unlinkSync(draft);
  } finally {
    closeSync(descriptor);
  }
}

/** Windows has no owners to check, and a checkout of heapfs has no `node_modules` around it. */
exports.isAvailable =
  USER !== undefined && basename(PACKAGES) === 'node_modules' && !process.env.NODE_DISABLE_COMPILE_CACHE;

/**
 * Gives nothing if the chunk cannot be read.
 * @param wrap Makes the script's text from that of the file.
 */
exports.compile = (name, wrap) => {
  const filename = join(__dirname, name);
  const cacheFile = join(DIRECTORY, `${PREFIX}${basename(name, '.js')}`);
  const source = read(filename);
  if (!source) return undefined;
  const origin = [Buffer.from(filename), source];
  const cachedData = findCode(cacheFile, origin);
  const script = new Script(wrap(source.toString()), { filename, cachedData });
  hasNews ||= !cachedData || script.cachedDataRejected;
  chunks.push({ cacheFile, origin, script });
  return { script, filename };
};

/** V8 compiles a function when it is first called, so the later this is, the more it saves. */
exports.save = () => {
  if (!hasNews) return;
  hasNews = false;
  try {
    // A folder of root's, as from a container, would be in the way of the project's owner.
    if (lstatSync(PACKAGES).uid !== USER) return;
    mkdirSync(dirname(DIRECTORY), { recursive: true });
    mkdirSync(DIRECTORY, { recursive: true, mode: 0o700 });
    if (!isPrivate(lstatSync(DIRECTORY))) return;
    for (const { cacheFile, origin, script } of chunks) {
      const code = script.createCachedData();
      replace(cacheFile, Buffer.concat([...origin, code, code]));
    }
  } catch {
    // The folder is read-only, or the disk is full.
  }
};
