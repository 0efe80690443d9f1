// Node builds a few calls out of its own exports, so a spy on `fs.fsyncSync` sees a `writeFileSync` that flushes, and a
// stub changes its result. heapfs does each call in one piece, and takes this longer way only while there is such a spy.
import { startStackAt, WRAPPER } from './errors/stack';
import type { Call } from './forms';
import { throughExports } from './inner-call-scripts';

export type InnerName = 'open' | 'close' | 'read' | 'write' | 'fsync' | 'fstat' | 'ftruncate' | 'writeFile' | 'access';
export type Exports = Record<InnerName | `${InnerName}Sync`, Call>;

/** Whether an export that a call uses has been replaced. It runs on every call, so it spells out the names. */
type IsSpied = (fs: Exports, original: Exports) => boolean;

const opensSync: IsSpied = (fs, own) => fs.openSync !== own.openSync || fs.closeSync !== own.closeSync;
const opens: IsSpied = (fs, own) => fs.open !== own.open || fs.close !== own.close;
const writesSync: IsSpied = (fs, own) =>
  opensSync(fs, own) || fs.writeSync !== own.writeSync || fs.fsyncSync !== own.fsyncSync;
const writes: IsSpied = (fs, own) => opens(fs, own) || fs.write !== own.write || fs.fsync !== own.fsync;

const IS_SPIED = {
  readFileSync: (fs, own) => opensSync(fs, own) || fs.readSync !== own.readSync,
  writeFileSync: writesSync,
  writeFile: writes,
  appendFileSync: (fs, own) => fs.writeFileSync !== own.writeFileSync || writesSync(fs, own),
  appendFile: (fs, own) => fs.writeFile !== own.writeFile || writes(fs, own),
  truncateSync: (fs, own) => opensSync(fs, own) || fs.ftruncateSync !== own.ftruncateSync,
  truncate: opens,
  exists: (fs, own) => fs.access !== own.access,
} satisfies Record<string, IsSpied>;

export type CompositeName = keyof typeof IS_SPIED;

const COMPOSITE_NAMES = Object.keys(IS_SPIED) as CompositeName[];

/**
 * Lets spies on a `node:fs` module see the calls that Node makes through it. Call it once the module has its functions.
 * @param finish Gives each new function what else the one that it replaces has, such as a name.
 */
export function showInnerCalls(module: object, finish: (call: Call, whole: Call) => Call = Object.assign): void {
  // It has all of `node:fs`.
  const fs = module as Exports & Record<string, Call>;
  for (const name of COMPOSITE_NAMES) {
    const whole = fs[name]!;
    const isSpied = IS_SPIED[name];
    const call: Call = (...args) => {
      if (!isSpied(fs, original)) return whole(...args);
      try {
        const inSteps = throughExports(name, args, fs, original);
        return inSteps ? inSteps() : whole(...args);
      } catch (error) {
        throw startStackAt(error, call);
      }
    };
    fs[name] = finish(call, whole);
    (whole as { [WRAPPER]?: Call })[WRAPPER] = call;
  }
  // A literal, since every call reads it and a loop would make a slower object.
  // prettier-ignore
  const original: Exports = {
    open: fs.open, openSync: fs.openSync, close: fs.close, closeSync: fs.closeSync,
    read: fs.read, readSync: fs.readSync, write: fs.write, writeSync: fs.writeSync,
    fsync: fs.fsync, fsyncSync: fs.fsyncSync, fstat: fs.fstat, fstatSync: fs.fstatSync,
    ftruncate: fs.ftruncate, ftruncateSync: fs.ftruncateSync, access: fs.access, accessSync: fs.accessSync,
    writeFile: fs.writeFile, writeFileSync: fs.writeFileSync,
  };
}
