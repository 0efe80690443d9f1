import fc from 'fast-check';
import { constants } from 'node:fs';

// A step is `{ call, form, args, user }`. In `args`, `{ path }` is a path, in which `@` stands for the arena, and
// `{ slot }` is one of a few open files, as `{ watcher }` is of watchers.
// There are few names, so that calls collide.

const { O_APPEND, O_CREAT, O_DIRECTORY, O_EXCL, O_NOATIME, O_NOFOLLOW, O_RDWR, O_TRUNC, O_WRONLY } = constants;

const one = (...values) => fc.constantFrom(...values);
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));

export const USERS = [
  { uid: 2001, gid: 3001, groups: [] },
  { uid: 2002, gid: 3002, groups: [3001] },
  { uid: 2003, gid: 3003, groups: [] },
  { uid: 0, gid: 0, groups: [] },
];

const folder = (path) => ['mkdir', { path }, { recursive: true }];
const opened = (slot, path, flag) => ['open', { slot }, { path }, flag, 0o666];

/** Most sequences begin by making something, or three in four of their calls would only meet ENOENT. */
const STARTS = [
  [],
  [folder('a/a'), folder('b'), opened(0, 'a/b', 'w+'), opened(1, 'c', 'a+')],
  [folder('a/b'), opened(0, 'b', 'w+'), ['symlink', { target: 'a' }, { path: 'c' }], opened(1, 'a', 'r')],
  [
    folder('a'),
    ['symlink', { target: 'a' }, { path: 'b' }],
    opened(0, 'a/a', 'a+'),
    ['link', { path: 'a/a' }, { path: 'c' }],
  ],
  [folder('a/a'), folder('b/b'), opened(0, 'a/b', 'w+'), ['symlink', { target: '../a/b' }, { path: 'b/a' }]],
];

/** @param ids The ids worth passing to `chown`. With `users`, each step is made by one of them. */
export function sequences(length, { ids, users }) {
  const plainName = one('a', 'a', 'b', 'b', 'c');
  const oddName = users ? one('.') : one('.', '.', '..', '..', '..', '', 'A', 'é', 'n'.repeat(256));
  const name = weighted([14, plainName], [2, oddName]);
  const names = weighted([10, fc.tuple(name)], [6, fc.tuple(name, name)], [1, fc.tuple(name, name, name)]);
  const text = fc
    .tuple(weighted([6, one('')], [1, one('@/')]), names, weighted([12, one('')], [1, one('/')]))
    .map(([start, parts, end]) => (start + parts.join('/') + end).replace(/^\/+/, ''));
  const path = text.map((each) => ({ path: each }));
  const target = text.map((each) => ({ target: each }));
  const slot = one(0, 0, 0, 1, 1, 2).map((index) => ({ slot: index }));

  const bits = fc.subarray([O_APPEND, O_CREAT, O_DIRECTORY, O_EXCL, O_NOATIME, O_NOFOLLOW, O_TRUNC], { maxLength: 3 });
  const numericFlag = fc
    .tuple(one(0, O_WRONLY, O_RDWR), bits)
    .map(([access, set]) => set.reduce((a, b) => a | b, access));
  const flag = weighted([4, one('r', 'r+', 'w', 'w+', 'w+', 'wx', 'a', 'a+', 'a+', 'ax+')], [1, numericFlag]);
  const usualMode = one(0o777, 0o755, 0o700, 0o666, 0o644, 0o1777, 0o2777, 0o2775, 0o6777, 0o6666);
  const mode = weighted([5, usualMode], [2, one(0, 0o555, 0o444, 0o333, 0o222, 0o111)], [1, fc.nat(0o7777)]);
  const data = weighted(
    [6, one('', 'x', 'hello', 'çava')],
    [1, one(4095, 4096, 9000).map((size) => ({ bytes: size }))],
  );
  const size = one(0, 0, 1, 3, 10, 4096, 5000);
  const position = one(null, null, null, 0, 2, 4095, 10_000);
  const time = one(0, 1000, 1234.5, 1.000001, 999_999_999.123456, 0.1234567891);
  const id = one(-1, -1, ...ids);
  const options = (fields) => fc.record(fields, { requiredKeys: [] });
  const yes = fc.boolean();

  const switches = ['recursive', 'force', 'errorOnExist', 'dereference', 'preserveTimestamps', 'verbatimSymlinks'];
  const copySwitches = Object.fromEntries(switches.map((each) => [each, yes]));

  const calls = {
    mkdir: [14, path, options({ recursive: yes, mode })],
    writeFile: [10, path, data, weighted([3, one(undefined)], [1, options({ flag, mode, flush: yes })])],
    appendFile: [2, path, data],
    readFile: [4, weighted([4, path], [1, slot]), weighted([3, one('utf8', 'latin1')], [1, options({ flag })])],
    symlink: [7, target, path],
    link: [4, path, path],
    rename: [8, path, path],
    unlink: [3, path],
    rmdir: [3, path],
    rm: [3, path, options({ recursive: yes, force: yes })],
    copyFile: [4, path, path, one(0, 0, 0, 1, 2, 4)],
    watch: [4, one(0, 1).map((index) => ({ watcher: index })), weighted([3, path], [2, one({ path: '.' })])],
    truncate: [2, path, size],
    readdir: [3, path, options({ withFileTypes: yes, recursive: yes })],
    opendir: [1, path],
    mkdtemp: [1, path],
    stat: [3, path, options({ bigint: yes, throwIfNoEntry: yes })],
    lstat: [3, path, options({ bigint: yes, throwIfNoEntry: yes })],
    readlink: [1, path],
    realpath: [2, path],
    'realpath.native': [2, path],
    // These two go by the real user, which a process that changes users keeps.
    ...(users ? {} : { access: [2, path, fc.nat(7)], exists: [1, path] }),
    // Its errors race where a user may look at neither path.
    ...(users ? {} : { cp: [4, path, path, options({ ...copySwitches, mode: one(0, 1) })] }),
    chmod: [users ? 10 : 3, path, mode],
    chown: [users ? 5 : 1, path, id, id],
    lchown: [1, path, id, id],
    utimes: [4, path, time, time],
    lutimes: [1, path, time, time],
    chdir: [2, path],
    umask: [1, one(0, 0o022, 0o077, 0o027, 0o222)],
    open: [10, slot, path, flag, mode],
    close: [1, slot],
    read: [3, slot, size, position],
    readv: [1, slot, size, position],
    write: [4, slot, data, position],
    writev: [1, slot, data, position],
    fstat: [3, slot],
    ftruncate: [2, slot, size],
    fchmod: [1, slot, mode],
    fchown: [1, slot, id, id],
    futimes: [1, slot, time, time],
    fsync: [1, slot],
  };

  const step = weighted(
    ...Object.entries(calls).map(([call, [weight, ...args]]) => [
      weight,
      fc.record({
        call: one(call),
        form: one('sync', 'callback', 'promise'),
        args: fc.tuple(...args),
        user: users ? one(0, 0, 0, 1, 1, 2, 3) : one(undefined),
      }),
    ]),
  );
  const start = one(...STARTS).map((steps) =>
    steps.map(([call, ...args]) => ({ call, form: 'sync', args, user: users ? 0 : undefined })),
  );
  return fc.tuple(start, fc.array(step, { minLength: length, maxLength: length })).map((parts) => parts.flat());
}
