import { sameAsDisk } from '../../support/on-memory-and-disk';
import { describeError } from '../../support/outcome';

// Each call starts from arguments that work. Every argument, and every option, then takes each wrong value in turn.

const FD = Symbol('an open descriptor');
const bytes = () => Buffer.from('abcd');

const WRONG = {
  undefined: undefined,
  null: null,
  true: true,
  'a word': 'nonsense',
  'an empty string': '',
  NUL: 'a\0b',
  'bytes with NUL': Buffer.alloc(2, 'a\0'),
  'a URL that is not a file': new URL('data:,x'),
  'a negative number': -7,
  'a fraction': 70.5,
  NaN: NaN,
  'a huge number': 2 ** 53,
  'an object': {},
  'an array': [],
};

const stat = { bigint: false, throwIfNoEntry: true };
const write = { encoding: 'utf8', mode: 0o666, flag: 'w', flush: false, signal: undefined };
const removal = { recursive: false, maxRetries: 0, retryDelay: 0 };

const CALLS = [
  ['access', 'file', 0],
  ['appendFile', 'file', 'x', write],
  ['chmod', 'file', 0o644],
  ['chown', 'file', -1, -1],
  ['copyFile', 'file', 'copy', 0],
  ['lchown', 'file', -1, -1],
  ['link', 'file', 'copy'],
  ['lstat', 'file', stat],
  ['lutimes', 'file', 1, 1],
  ['mkdir', 'new', { recursive: false, mode: 0o777 }],
  ['mkdtemp', 'missing/new', { encoding: 'utf8' }],
  ['open', 'file', 'r', 0o666],
  ['opendir', 'folder', { encoding: 'utf8', recursive: false }],
  ['readdir', 'folder', { encoding: 'utf8', withFileTypes: false, recursive: false }],
  ['readFile', 'file', { encoding: 'utf8', flag: 'r', signal: undefined }],
  ['readlink', 'link', { encoding: 'utf8' }],
  ['realpath', 'link', { encoding: 'utf8' }],
  ['rename', 'file', 'copy'],
  ['rm', 'file', { ...removal, force: false }],
  ['rmdir', 'folder', removal],
  ['stat', 'file', stat],
  ['statfs', 'file', { bigint: false }],
  ['symlink', 'file', 'new', 'file'],
  ['truncate', 'file', 1],
  ['unlink', 'file'],
  ['utimes', 'file', 1, 1],
  ['writeFile', 'file', 'x', write],
  ['writeFile', FD, bytes(), write],
  ['close', FD],
  ['fchmod', FD, 0o644],
  ['fchown', FD, -1, -1],
  ['fdatasync', FD],
  ['fstat', FD, { bigint: false }],
  ['fsync', FD],
  ['ftruncate', FD, 1],
  ['futimes', FD, 1, 1],
  ['read', FD, bytes(), 0, 2, 0],
  ['read', FD, bytes(), { offset: 0, length: 2, position: 0 }],
  ['readv', FD, [bytes()], 0],
  ['write', FD, bytes(), 0, 2, 0],
  ['write', FD, bytes(), { offset: 0, length: 2, position: 0 }],
  ['write', FD, 'text', 0, 'utf8'],
  ['writev', FD, [bytes()], 0],
];

const HANDLE_METHODS = {
  fchmod: 'chmod',
  fchown: 'chown',
  fdatasync: 'datasync',
  fstat: 'stat',
  fsync: 'sync',
  ftruncate: 'truncate',
  futimes: 'utimes',
};

function* variations(args) {
  for (const [place, argument] of args.entries()) {
    const options = argument?.constructor === Object ? Object.keys(argument) : [];
    for (const [label, value] of Object.entries(WRONG)) {
      yield [`argument ${place} is ${label}`, args.with(place, value)];
      for (const option of options) yield [`${option} is ${label}`, args.with(place, { ...argument, [option]: value })];
    }
  }
}

/** Node itself aborts the process on these. */
function abortsNode(name, form, args) {
  if (name === 'readFile') return form === 'callback' && args[0] === WRONG['a negative number'];
  return (
    name === 'read' && form === 'promise' && [args[3], args[2]?.length].some((length) => length !== 2 && length != null)
  );
}

function summary(result) {
  if (typeof result !== 'object' || result === null) return typeof result;
  return result.bytesRead ?? result.bytesWritten ?? result.constructor?.name;
}

async function attempt(fs, name, form, args) {
  for (const entry of fs.readdirSync('.')) fs.rmSync(entry, { recursive: true });
  fs.writeFileSync('file', 'content');
  fs.mkdirSync('folder');
  fs.symlinkSync('file', 'link');
  const handle = form === 'promise' ? await fs.promises.open('file', 'r+') : undefined;
  const fd = handle?.fd ?? fs.openSync('file', 'r+');
  const given = args.map((argument) => (argument === FD ? fd : argument));
  const outcome = {};
  try {
    let pending;
    if (form === 'sync') pending = fs[`${name}Sync`](...given);
    else if (form === 'promise' && args[0] === FD) pending = handle[HANDLE_METHODS[name] ?? name](...given.slice(1));
    else if (form === 'promise') pending = fs.promises[name](...given);
    else {
      let settle;
      pending = new Promise((resolve, reject) => (settle = (error, value) => (error ? reject(error) : resolve(value))));
      fs[name](...given, settle);
    }
    outcome.isLate = true;
    const result = await pending;
    outcome.result = summary(result);
    if (name === 'open' && form !== 'promise') fs.closeSync(result);
    else if (name.startsWith('open')) await result.close();
    if (name === 'close' && args[0] === FD) return outcome;
  } catch (error) {
    outcome.error = describeError(error);
    if (name === 'mkdtemp' && error.path) outcome.error = error.code;
  }
  if (handle) await handle.close();
  else fs.closeSync(fd);
  return outcome;
}

describe.each(CALLS.map(([name, ...args], index) => [`${name} (${index})`, name, args]))('%s', (_title, name, args) => {
  sameAsDisk('answers wrong arguments', async (fs) => {
    const outcomes = {};
    for (const form of ['sync', 'callback', 'promise']) {
      for (const [label, varied] of variations(args)) {
        const hasNoHandle = form === 'promise' && args[0] === FD && varied[0] !== FD;
        // A negative number holds flags of the kernel's that Node has no name for.
        const hasUnnamedFlags = (name === 'open' ? varied[1] : varied.at(-1)?.flag) === WRONG['a negative number'];
        if (hasNoHandle || hasUnnamedFlags || abortsNode(name, form, varied)) continue;
        outcomes[`${form}: ${label}`] = JSON.stringify(
          Object.entries(flatten(await attempt(fs, name, form, varied))).sort(),
        );
      }
    }
    return outcomes;
  });

  sameAsDisk('answers a missing callback', (fs) =>
    [[], [undefined], ['text'], [{}]].map((last) => {
      fs.writeFileSync('file', 'content');
      const fd = fs.openSync('file', 'r+');
      // Node lets these callbacks pass unchecked, and fails later. `close` needs none.
      if (name === 'rm' || (name === 'symlink' && last[0] !== undefined) || (name === 'close' && last[0] === undefined))
        return 'not checked';
      try {
        fs[name](...args.map((argument) => (argument === FD ? fd : argument)), ...last);
        return 'accepted';
      } catch (error) {
        return describeError(error);
      }
    }),
  );
});

function flatten({ error, ...rest }) {
  return typeof error === 'object' ? { ...rest, ...error } : { ...rest, error };
}
