import { sameAsDisk } from '../../support/on-memory-and-disk';
import { outcomeOf } from '../../support/outcome';

const SPIED = ['open', 'close', 'read', 'write', 'fsync', 'fstat', 'ftruncate', 'writeFile', 'access'];
const FD = Symbol('an open descriptor');
const bytes = Buffer.from('new');

const WRITES = [
  ['file', 'text'],
  ['file', bytes],
  ['file', Buffer.alloc(0)],
  ['file', 'text', {}],
  ['file', '6162', 'hex'],
  ['file', 'text', { flush: true }],
  ['file', 'text', { flush: true, encoding: 'utf8' }],
  ['file', bytes, { flag: 'r' }],
  ['new', bytes, { mode: 0o600 }],
  ['missing/file', bytes],
  ['file', bytes, { flush: 1 }],
  [FD, bytes],
  [{}, bytes],
];

const CASES = {
  readFile: [['file'], ['file', 'utf8'], ['file', 'hex'], ['file', {}], ['empty'], ['.'], ['missing'], [FD], [{}]],
  writeFile: [...WRITES, ['file', 1]],
  appendFile: WRITES,
  truncate: [['file'], ['file', 1], ['missing', 1], ['file', 'one']],
  exists: [['file'], ['missing']],
};

/** Runs one call in one form, with each named export replaced by what `replace` makes of it. */
async function withReplaced(fs, names, replace, name, args) {
  fs.writeFileSync('file', 'old');
  fs.writeFileSync('empty', '');
  const fd = fs.openSync('file', 'r+');
  const given = args.map((each) => (each === FD ? fd : each));
  const call = fs[name];
  const originals = Object.fromEntries(names.map((each) => [each, fs[each]]));
  for (const each of names) fs[each] = replace(originals[each], each);
  const describe = (result) => result?.message ?? result;
  const outcome = await outcomeOf(() =>
    name.endsWith('Sync') ? call(...given) : new Promise((done) => call(...given, (...all) => done(all.map(describe)))),
  );
  Object.assign(fs, originals);
  fs.closeSync(fd);
  return { outcome, content: fs.readFileSync('file', 'utf8') };
}

function describeArgument(value, index) {
  if (ArrayBuffer.isView(value)) return `${value.byteLength} bytes`;
  return typeof value === 'function' || (typeof value === 'number' && index === 0) ? typeof value : value;
}

for (const suffix of ['Sync', '']) {
  sameAsDisk(`spies see the inner calls of the ${suffix ? 'sync' : 'callback'} forms`, async (fs) => {
    const results = [];
    const all = SPIED.flatMap((name) => [name, `${name}Sync`]);
    for (const [name, cases] of Object.entries(CASES)) {
      for (const args of cases) {
        for (const names of [all, ...SPIED.map((each) => [each + suffix])]) {
          const seen = [];
          const spy =
            (original, spied) =>
            (...inner) => (seen.push([spied, ...inner.map(describeArgument)]), original(...inner));
          results.push([name, args, seen, await withReplaced(fs, names, spy, name + suffix, args)]);
        }
      }
    }
    return results;
  });
}

sameAsDisk('a stub of an inner call changes the outer one', async (fs) => {
  const failing = () => () => {
    throw new Error('stub');
  };
  const failingLater =
    () =>
    (...args) =>
      args.at(-1)(new Error('stub'));
  const short =
    (original) =>
    (fd, buffer, offset, _length, ...rest) =>
      original(fd, buffer, offset, 1, ...rest);
  const flushed = ['file', bytes, { flush: true }];
  return [
    await withReplaced(fs, ['fsyncSync'], failing, 'writeFileSync', flushed),
    await withReplaced(fs, ['writeSync'], failing, 'appendFileSync', flushed),
    await withReplaced(fs, ['readSync'], failing, 'readFileSync', ['file']),
    await withReplaced(fs, ['write'], failingLater, 'writeFile', flushed),
    await withReplaced(fs, ['writeSync'], short, 'writeFileSync', flushed),
    await withReplaced(fs, ['write'], short, 'writeFile', flushed),
    await withReplaced(fs, ['readSync'], short, 'readFileSync', ['file']),
  ];
});
