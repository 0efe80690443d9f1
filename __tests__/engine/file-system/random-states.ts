import fc from 'fast-check';

// Random changes over few names, and a plain view of a state, made through `node:fs` alone.

const name = fc.constantFrom('a', 'b', 'B', 'é', '__proto__');
const path = fc.array(name, { minLength: 1, maxLength: 3, size: 'xsmall' }).map((names) => `/work/${names.join('/')}`);
const shortPath = fc.oneof(
  name.map((each) => `/work/${each}`),
  path,
);
const text = fc.string({ maxLength: 12 });

const step = fc.oneof(
  fc.tuple(fc.constant('mkdirSync'), shortPath, fc.constant({ recursive: true })),
  fc.tuple(fc.constantFrom('writeFileSync', 'appendFileSync'), shortPath, text),
  fc.tuple(fc.constant('writeFileSync'), shortPath, text, fc.constant({ flag: 'r+' })),
  fc.tuple(fc.constantFrom('renameSync', 'linkSync', 'symlinkSync', 'copyFileSync'), shortPath, shortPath),
  fc.tuple(fc.constant('truncateSync'), shortPath, fc.nat(40)),
  fc.tuple(fc.constant('rmSync'), shortPath, fc.constant({ recursive: true })),
  fc.tuple(fc.constant('chmodSync'), shortPath, fc.constantFrom(0o700, 0o755, 0o2750)),
  fc.tuple(fc.constant('readFileSync'), shortPath),
);

export const stepsOn = (maxLength) => fc.array(step, { maxLength, size: 'max' });

export function play(disk, steps) {
  for (const [call, ...args] of steps) {
    try {
      disk.fs[call](...args);
    } catch (error) {
      if (!error.code) throw error;
    }
  }
}

/** Each path under the root, with what `describe` makes of it. It reads a fork, so no access time moves. */
export function viewOf(disk, describe) {
  const fork = disk.fork();
  const view = new Map();
  const visit = (each) => {
    const stats = fork.fs.lstatSync(each, { bigint: true });
    const value = stats.isFile()
      ? fork.fs.readFileSync(each, 'hex')
      : stats.isSymbolicLink() && fork.fs.readlinkSync(each);
    view.set(each, describe(stats, value));
    if (stats.isDirectory()) for (const entry of fork.fs.readdirSync(each)) visit(fork.path.join(each, entry));
  };
  visit(fork.path.resolve('/'));
  return view;
}

export const contentOf = (disk) => viewOf(disk, ({ mode, uid, gid }, value) => `${mode} ${uid} ${gid} ${value}`);
