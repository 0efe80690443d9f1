import { createHash } from 'node:crypto';
import { describeError } from '../../../support/outcome';

const NEVER_OPENED = 999_999_999;
const HANDLE_METHODS = {
  fstat: 'stat',
  ftruncate: 'truncate',
  fchmod: 'chmod',
  fchown: 'chown',
  futimes: 'utimes',
  fsync: 'sync',
};
/** Times that a step sets are all before this, and the clock's are after it. */
const CLOCK_TIMES_FROM = 1.5e12;

/** Plays steps on one file system, and reports all that can be compared with another. */
export class Player {
  /** Each is `{ fd }`, with `handle` if the promise form opened it. */
  slots = [];
  /** Each is `{ watcher, events }`, with the events since the last step. */
  watches = [];
  /** Of the symbolic links that it has tried to make. */
  targets = [];
  hasMadeLink = false;

  constructor(fs, host, arena) {
    this.fs = fs;
    this.host = host;
    this.arena = arena;
  }

  async play(step) {
    const outcome = await this.outcomeOf(step);
    if (step.call === 'symlink') {
      this.targets.push(step.args[0].target);
      this.hasMadeLink ||= 'value' in outcome;
    }
    if (this.watches.length === 0) return outcome;
    // By the third turn of the event loop, both sides have delivered all events.
    for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
    return { ...outcome, events: this.watches.map(({ events }) => comparableEvents(step, events.splice(0))) };
  }

  async outcomeOf(step) {
    try {
      const pending = this.start(step);
      try {
        return { value: plain(await pending) };
      } catch (error) {
        return { failed: withoutRandomName(step, describeError(error)) };
      }
    } catch (error) {
      return { threw: withoutRandomName(step, describeError(error)) };
    }
  }

  start({ call, form, args }) {
    const [first, second, third, fourth] = args.map((argument) => this.concrete(argument));
    const invoke = (name, ...rest) => this.invoke(form, name, args[0], rest);
    const then = (result, use) => (form === 'sync' ? use(result) : result.then(use));
    switch (call) {
      case 'chdir':
      case 'umask':
        return this.host[call](first);
      case 'exists':
        return form === 'sync' ? this.fs.existsSync(first) : new Promise((resolve) => this.fs.exists(first, resolve));
      case 'watch': {
        const events = [];
        const watcher = this.fs.watch(second, (type, name) => events.push(`${type} ${name}`));
        this.watches[first.watcher]?.watcher.close();
        return void (this.watches[first.watcher] = { watcher, events });
      }
      case 'open':
        return then(this.invoke(form, 'open', args[1], [second, third, fourth]), async (opened) => {
          await this.release(args[0].slot);
          this.slots[args[0].slot] = typeof opened === 'number' ? { fd: opened } : { fd: opened.fd, handle: opened };
        });
      case 'close':
        return this.slots[args[0].slot] ? this.release(args[0].slot, form) : invoke('close', first);
      case 'read':
      case 'readv': {
        const buffer = Buffer.alloc(second, '.');
        const rest =
          call === 'read' ? [buffer, 0, second, third] : [[buffer.subarray(0, 2), buffer.subarray(2)], third];
        return then(invoke(call, first, ...rest), (result) => [result.bytesRead ?? result, buffer]);
      }
      case 'write':
      case 'writev': {
        const rest =
          call === 'writev'
            ? [[Buffer.from('v'), Buffer.from(second)], third]
            : typeof second === 'string'
              ? [second, third]
              : [second, 0, second.length, third];
        return then(invoke(call, first, ...rest), (result) => result.bytesWritten ?? result);
      }
      case 'opendir':
        return then(invoke(call, first), async (dir) => {
          const entries = [];
          for await (const entry of dir) entries.push(entry);
          return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
        });
      case 'mkdtemp':
        return then(invoke(call, first), (made) => {
          const { mode } = this.fs.statSync(made);
          this.fs.rmdirSync(made);
          return [made.slice(0, -6), mode];
        });
      default:
        return invoke(call, ...[first, second, third].slice(0, args.length));
    }
  }

  invoke(form, call, subject, args) {
    const { fs } = this;
    const [name, variant] = call.split('.');
    const pick = (fn) => (variant ? fn[variant] : fn);
    if (form === 'sync') return pick(fs[`${name}Sync`])(...args);
    const handle = this.slots[subject.slot]?.handle;
    if (form === 'promise' && handle) return handle[HANDLE_METHODS[name] ?? name](...args.slice(1));
    if (form === 'promise' && subject.slot === undefined) return fs.promises[name](...args);
    const { promise, resolve, reject } = deferred();
    pick(fs[name])(...args, (error, result) => (error ? reject(error) : resolve(result)));
    return promise;
  }

  concrete(argument) {
    const text = argument?.path ?? argument?.target;
    if (text !== undefined) return text.replace('@', this.arena);
    if (argument?.slot !== undefined) return this.slots[argument.slot]?.fd ?? NEVER_OPENED;
    if (argument?.bytes !== undefined) return Buffer.alloc(argument.bytes, 'abcdefg');
    return argument;
  }

  release(index, form = 'sync') {
    const slot = this.slots[index];
    this.slots[index] = undefined;
    if (slot) return slot.handle ? slot.handle.close() : this.invoke(form, 'close', { slot: index }, [slot.fd]);
  }

  stopWatching() {
    for (const watch of this.watches.splice(0)) watch?.watcher.close();
  }

  /** What is still open, and then the whole tree. It opens up every mode as it goes, so it must come last. */
  async finish() {
    const { fs } = this;
    this.stopWatching();
    const state = { open: Array.from(this.slots, (slot) => slot && plain(fs.fstatSync(slot.fd))) };
    for (const index of this.slots.keys()) await this.release(index);
    const seen = new Map();
    const visit = (path) => {
      const stats = fs.lstatSync(path);
      const entry = (state[path] = seen.has(stats.ino) ? { sameAs: seen.get(stats.ino) } : plain(stats));
      if (seen.has(stats.ino)) return;
      seen.set(stats.ino, path);
      if (stats.isSymbolicLink()) return void (entry.target = fs.readlinkSync(path));
      fs.chmodSync(path, 0o700);
      if (stats.isFile()) entry.content = plain(fs.readFileSync(path));
      else for (const name of fs.readdirSync(path)) visit(`${path}/${name}`);
    };
    visit(this.arena);
    return state;
  }
}

/** Threads decide which repeats the kernel merges, ext4's hashes the order within a tree, and chance a new name. */
function comparableEvents({ call, form }, events) {
  if (call === 'mkdtemp') return events.length > 0;
  if (call === 'rm' || call === 'cp') return [...new Set(events)].sort();
  // Emptying a setuid file is one event of two kinds, which heapfs merges with a following `chmod` and Linux does not.
  return form === 'sync' && call !== 'copyFile' ? events : events.filter((event, index) => event !== events[index - 1]);
}

function deferred() {
  const result = {};
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
  return result;
}

function plain(value) {
  if (Array.isArray(value)) return value.map(plain);
  if (Buffer.isBuffer(value)) return `${value.length} bytes, ${createHash('md5').update(value).digest('hex')}`;
  if (value?.parentPath !== undefined) return { ...Object.fromEntries(Object.entries(value)), kind: kindOf(value) };
  if (value?.mtimeMs === undefined) return value;

  const { mode, nlink, uid, gid, rdev, blksize, size, blocks } = value;
  const time = (name) =>
    value[`${name}Ms`] > CLOCK_TIMES_FROM ? 'now' : [value[`${name}Ms`], value[`${name}Ns`], +value[name]];
  const stats = {
    class: value.constructor.name,
    kind: kindOf(value),
    mode,
    nlink,
    uid,
    gid,
    rdev,
    blksize,
    mtime: time('mtime'),
  };
  // The fence reads the real links, which moves their access times.
  if (value.isSymbolicLink()) return { ...stats, size };
  return { ...stats, atime: time('atime'), ...(value.isFile() && { size, blocks }) };
}

function kindOf(entry) {
  return ['File', 'Directory', 'SymbolicLink'].filter((kind) => entry[`is${kind}`]()).join();
}

/** The asynchronous `mkdtemp` reports the random name that it tried. */
function withoutRandomName({ call, form }, error) {
  if (call !== 'mkdtemp' || form === 'sync' || !error.path) return error;
  return { ...error, path: error.path.slice(0, -6), message: error.message.slice(0, -7) };
}
