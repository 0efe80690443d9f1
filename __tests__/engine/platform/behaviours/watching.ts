import { pause } from '../../../support/outcome';
import { behaviour, failureOf } from '../behaviour';

// A real system may send more events than those named here, so each step waits for the named ones, in their order.

const PATIENCE_MS = 4000;
/** macOS starts to watch a directory on another thread, and merges events that lie close together. */
const FSEVENTS_DELAY_MS = 300;

/** Whether `events` holds a match for each of `wanted`, in order. */
function includesInOrder(events, wanted) {
  let found = 0;
  for (const event of events) if (found < wanted.length && wanted[found].test(event)) found++;
  return found === wanted.length;
}

/** Starts a watcher. Its `hears(action, columns)` expects events such as `rename a`, as regular expressions. */
function watch({ fs, disk, column, pick, check }, path, options = {}) {
  const events = [];
  const watcher = fs.watch(path, options, (type, name) => events.push(`${type} ${name}`));
  watcher.on('error', (error) => events.push(error.code));
  return {
    events,
    async hears(action, columns) {
      if (!disk && column === 'macos') await pause(FSEVENTS_DELAY_MS);
      const wanted = pick(columns).map((pattern) => new RegExp(`^${pattern}$`));
      events.length = 0;
      action();
      for (let waited = 0; waited < PATIENCE_MS && !includesInOrder(events, wanted); waited += 2) await pause(2);
      check(() => (includesInOrder(events, wanted) ? wanted : [...events]), { all: wanted });
    },
    [Symbol.dispose]: () => watcher.close(),
  };
}

behaviour(93, 'a recursive watcher names nested entries with the separator', async (system) => {
  const { create } = system;
  create('top/sub/');
  using top = watch(system, 'top', { recursive: true });
  await top.hears(() => create('top/sub/x'), { posix: ['rename sub/x'], windows: [String.raw`rename sub\\x`] });
});

behaviour(94, 'on macOS a new file is one rename event, with no change after it', async (system) => {
  const { fs, create } = system;
  create('top/');
  using top = watch(system, 'top');
  await top.hears(() => create('top/a'), { all: ['rename a', 'change a'], macos: ['rename a'] });
  await top.hears(() => fs.renameSync('top/a', 'top/b'), { all: ['rename a', 'rename b'] });
  await top.hears(() => fs.unlinkSync('top/b'), { all: ['rename b'] });
});

behaviour(95, 'a write or a chmod is a change, but on Linux that of a subdirectory is a rename', async (system) => {
  const { fs, disk, create } = system;
  // The real macOS says rename for as long as it remembers that the entry is new.
  const onMacos = disk ? 'change' : '(change|rename)';
  create('top/sub/', 'top/a', 'top/b');
  using top = watch(system, 'top');
  await top.hears(() => fs.appendFileSync('top/a', 'x'), { all: ['change a'], macos: [`${onMacos} a`] });
  await top.hears(() => fs.chmodSync('top/b', 0o400), { all: ['change b'], macos: [`${onMacos} b`] });
  await top.hears(() => fs.chmodSync('top/sub', 0o500), {
    linux: ['rename sub'],
    windows: ['change sub'],
    macos: [`${onMacos} sub`],
  });
});

behaviour(96, 'only on Windows does the watcher of a file outlast its replacement', async (system) => {
  const { fs, check, create } = system;
  const append = () => fs.appendFileSync('file', 'x');
  const overwrite = () => fs.writeFileSync('file', 'F', { flag: 'r+' });
  create('file', 'new');
  using file = watch(system, 'file');
  await file.hears(append, { all: ['change file'] });
  await file.hears(overwrite, { all: ['change file'], macos: ['rename file'] });
  await file.hears(() => fs.renameSync('new', 'file'), {
    linux: ['change file', 'rename file', 'rename file'],
    all: ['rename file'],
  });

  // By the time that a second watcher has heard of two writes, the first would have heard of one.
  using second = watch(system, 'file');
  file.events.length = 0;
  await second.hears(append, { all: ['change file'] });
  await second.hears(append, { all: ['change file'] });
  check(() => file.events.includes('change file'), { posix: false, windows: true });
});

behaviour(
  97,
  'a watched directory reports its own deletion, on Windows by its whole path',
  async (system) => {
    const { fs, check, create } = system;
    check(() => failureOf(() => fs.watch('top')), { all: 'ENOENT in watch' });
    create('top/');
    using top = watch(system, 'top');
    await top.hears(() => fs.rmdirSync('top'), {
      linux: ['rename top', 'rename top'],
      windows: [String.raw`rename .*[A-Z]:\\.+\\top`],
      macos: ['rename top'],
    });
  },
  { libuv: 49 },
);
