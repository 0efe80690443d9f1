import realFs from 'node:fs';
import os from 'node:os';
import { onDisk } from '../../support/on-memory-and-disk';
import { otherRealVolume, PRESETS, realSystem, REAL_COLUMN, simulatedSystem } from './systems';

// A behaviour is one numbered row of docs/platforms.md. Its body gets a system (see systems.ts) whose working
// directory is empty, and states what each call gives there:
//
//   check(() => fs.unlinkSync('dir'), { linux: 'EISDIR', windows: 'EPERM', macos: 'EPERM' });
//
// A call gives its value, the code of its error, or OK. `posix` stands for Linux and macOS, and `all` for every
// column that is not named. A call is not made on a system that has no column.

export const OK = 'ok';

/** The numbers of the behaviours that have been declared. */
export const declared = [];

const EXT4 = 0xef53;
/** The minor version of the running libuv. */
export const LIBUV = Number(process.versions.uv.split('.')[1]);

/**
 * @param needs.realNames Leaves out the presets that compare names as Jimfs does.
 * @param needs.libuv The minor version from which Windows and macOS behave so.
 * @param needs.ext4 The Linux column holds for that file system only.
 * @param needs.otherVolume A second real volume.
 */
export function behaviour(number, title, body, needs = {}) {
  declared.push(number);
  describe(`${number}. ${title}`, () => {
    for (const preset of PRESETS) {
      if (needs.realNames && !preset.hasRealNames) continue;
      test(`on ${preset.name}()`, () => run(body, simulatedSystem(preset)));
    }
    const lack = whatTheDiskLacks(needs);
    if (lack) test.skip(`on the disk, which needs ${lack}`, () => {});
    else onDisk('on the disk', (_fs, dir) => run(body, realSystem(dir)));
  });
}

function whatTheDiskLacks(needs) {
  if (REAL_COLUMN === undefined) return 'Linux, Windows or macOS';
  if (needs.otherVolume && otherRealVolume === undefined) return 'a directory in HEAPFS_OTHER_VOLUME';
  if (REAL_COLUMN !== 'linux') return LIBUV < (needs.libuv ?? 0) ? `libuv 1.${needs.libuv}` : undefined;
  return needs.ext4 && realFs.statfsSync(os.tmpdir()).type !== EXT4 ? 'ext4' : undefined;
}

async function run(body, system) {
  const { fs, column } = system;
  const descriptors = new Set();
  const mismatches = [];
  let count = 0;

  const pick = (columns) => {
    const key = [column, column !== 'windows' && 'posix', 'all'].find((each) => each in columns);
    return columns[key];
  };

  /** Goes on after a mismatch, so that one run on a real system shows them all. */
  function check(call, columns) {
    const expected = pick(columns);
    if (expected === undefined) return;
    count++;
    const compare = (actual = OK) => {
      try {
        expect(actual).toEqual(expected);
      } catch (error) {
        mismatches.push(`${call}\n${error.message}`);
      }
    };
    const compareError = (error) => compare(error.code ?? String(error));
    try {
      const result = call();
      return typeof result?.then === 'function' ? result.then(compare, compareError) : compare(result);
    } catch (error) {
      compareError(error);
    }
  }

  /** Makes `directory/`, `link -> target`, or a file that holds its own path. */
  function create(...entries) {
    for (const entry of entries) {
      const [path, target] = entry.split(' -> ');
      if (target !== undefined) fs.symlinkSync(target, path);
      else if (path.endsWith('/')) fs.mkdirSync(path, { recursive: true });
      else fs.writeFileSync(path, path);
    }
  }

  const tools = {
    check,
    pick,
    create,
    read: (path) => fs.readFileSync(path, 'utf8'),
    list: (path = '.') => fs.readdirSync(path),
    modeOf: (path) => fs.lstatSync(path).mode & 0o7777,
    /** Opens a file and closes it again. */
    tryOpen: (path, flags) => fs.closeSync(fs.openSync(path, flags)),
    /** Opens a file until the end of the test. */
    open(path, flags) {
      const descriptor = fs.openSync(path, flags);
      descriptors.add(descriptor);
      return descriptor;
    },
  };

  try {
    await body({ ...system, ...tools });
  } finally {
    for (const descriptor of descriptors) fs.closeSync(descriptor);
    system.end();
  }
  if (mismatches.length > 0) throw new Error(`Unlike the ${column} column:\n\n${mismatches.join('\n\n')}`);
  expect(count).toBeGreaterThan(0);
}

/** The error that `call` throws. */
export function thrownBy(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error('The call succeeded.');
}

/** The error's code and system call, such as `EISDIR in read`. */
export function failureOf(call) {
  const { code, syscall } = thrownBy(call);
  return `${code} in ${syscall}`;
}
