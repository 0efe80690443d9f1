import fs from 'node:fs';
import { resolve } from 'node:path';
import { inspect, isDeepStrictEqual } from 'node:util';
import { Configuration, newFileSystem } from '../../../../src';
import { codeOf } from '../../../support/outcome';
import { becomeUser, realUser } from '../../../support/real-user';
import { removeScratchDirectory } from '../../../support/scratch';
import { forgetWorkingDirectory, hasLostItsName, isWorkingDirectoryDeleted, trace } from './fence';
import { Player } from './player';
import { USERS } from './steps';

const NODE_MAJOR = parseInt(process.versions.node);
const MAY_MOVE_WORKING_DIRECTORY = ['chdir', 'rename', 'rmdir', 'rm', 'cp'];

export const tally = { calls: 0, failedCalls: 0, endedEarly: 0 };

/**
 * Plays up to `length` of the steps on both sides. Returns the first difference, with the steps that led to it.
 * @param through Gives the `fs` to reach a file system by.
 */
export async function findDifference(steps, length, arena, severalUsers, through = (disk) => disk.fs) {
  const builder = Configuration.unix().toBuilder().setWorkingDirectory(arena).setBlockSize(4096);
  const disk = newFileSystem(builder.setUser(severalUsers ? 0 : realUser).build());
  process.umask(0o022);
  fs.mkdirSync(arena);
  process.chdir(arena);
  forgetWorkingDirectory();
  const real = new Player(fs, process, arena);
  const model = new Player(
    through(disk),
    { chdir: (to) => disk.processState.changeDirectory(to), umask: (mask) => disk.umask(mask) },
    arena,
  );
  for (const side of [real, model]) {
    side.fs.chmodSync(arena, severalUsers ? 0o777 : 0o755);
    side.fs.utimesSync(arena, 1, 1);
  }

  const played = [];
  const differ = (expected, actual) => (isDeepStrictEqual(expected, actual) ? undefined : { played, expected, actual });
  try {
    for (const step of steps) {
      if (played.length === length) break;
      if (!isPlayable(step, played, real)) continue;
      played.push(step);
      const user = USERS[step.user];
      if (user) becomeUser(user);
      const expected = await real.play(step);
      if (MAY_MOVE_WORKING_DIRECTORY.includes(step.call)) forgetWorkingDirectory();
      const isUnordered = failsInNoSetOrder(step, expected, real);
      if (isUnordered && step.call === 'rm') await untilDiskIsIdle();
      if (user) becomeUser({ uid: 0 });
      const actual = await (user ? disk.runAs(user, () => model.play(step)) : model.play(step));
      tally.calls++;
      if (!('value' in expected)) tally.failedCalls++;
      if (isUnordered) {
        tally.endedEarly++;
        return differ(Object.keys(expected), Object.keys(actual));
      }
      if (expected.events && real.slots.some((slot) => slot && hasLostItsName(slot.fd))) {
        // Linux holds on to the names that led to such a file, and reports their end only when it is closed.
        for (const side of [real, model]) side.stopWatching();
        expected.events = actual.events = undefined;
      }
      const difference = differ(expected, actual);
      if (difference) return difference;
    }
    const [expected, actual] = [await real.finish(), await model.finish()];
    const key = Object.keys({ ...expected, ...actual }).find((each) => differ(expected[each], actual[each]));
    return key && differ({ [key]: expected[key] }, { [key]: actual[key] });
  } finally {
    for (const side of [real, model]) side.stopWatching();
    for (const index of real.slots.keys()) await real.release(index);
    process.chdir('/');
    removeScratchDirectory(arena);
  }
}

/** Node's `rm` reports the first failure while it is still removing other entries. */
async function untilDiskIsIdle() {
  do await new Promise(setImmediate);
  while (process.getActiveResourcesInfo().some((kind) => kind.startsWith('FSReq')));
}

export function report({ played, expected, actual }) {
  const show = (value) => inspect(value, { depth: 5, breakLength: Infinity, compact: true, maxStringLength: 300 });
  const lines = played.map(
    ({ call, form, args, user }) =>
      `  ${call} (${form}${user === undefined ? '' : `, uid ${USERS[user].uid}`}) ${show(args)}`,
  );
  return [...lines, `disk:   ${show(expected)}`, `heapfs: ${show(actual)}`].join('\n').replace(/n{256}/g, '<256 n>');
}

/** Leaves out steps that would leave the arena, and those on which Node itself races or never ends. */
function isPlayable(step, played, real) {
  const { call, form, args } = step;
  const { targets } = real;
  const paths = args.filter((each) => each?.path !== undefined);
  const traces = paths.map((each) => trace(real.concrete(each), real.arena, real.hasMadeLink));
  if (paths.some(({ path }) => /^@\/+$/.test(path)) || traces.some((each) => each.escapes)) return false;
  // Without a working directory, the error of a failed chdir holds uninitialized memory.
  if (call === 'chdir') return !isWorkingDirectoryDeleted() || isEnterable(real.concrete(args[0]));
  if (call === 'mkdir' && args[1].recursive) return !isWorkingDirectoryDeleted();
  if (call === 'readdir' && args[1].recursive) return targets.length === 0 && traces[0].isDirect;
  const linksClimb = targets.some((target) => target.includes('..'));
  if (call === 'realpath' && form !== 'promise') return !linksClimb && !mayLoopForEver(step, played, real);
  if (call === 'cp') return !linksClimb && isPlayableCopy(step, traces, real) && !showsOrderOfCopy(step, played);
  if (call === 'rm' && args[1].recursive) return traces[0].isDirect || isOrderedRemoval(step);
  return true;
}

/** Node's own `realpath` does not notice a loop that goes through two hard links to one symbolic link. */
function mayLoopForEver({ args }, played, real) {
  const hasHardLinks = played.some(({ call }) => call === 'link');
  return hasHardLinks && codeOf(() => fs.statSync(resolve(real.concrete(args[0])))) === 'ELOOP';
}

/** From Node 22 some failures of `cpSync` end the process, and the other forms look at both paths at once. */
function isPlayableCopy({ form, args }, traces, real) {
  const { recursive, dereference } = args[2];
  if (isWorkingDirectoryDeleted() || (form === 'sync' && NODE_MAJOR >= 22)) return false;
  if (recursive && (dereference || !traces.every((each) => each.isDirect))) return false;
  const [from, to] = [0, 1].map((end) =>
    codeOf(() => (dereference ? fs.statSync : fs.lstatSync)(real.concrete(args[end]))),
  );
  return form === 'sync' || from === 'ok' || to === 'ok' || to === 'ENOENT';
}

/** Of two names of one file in a tree, the one that is copied first gets the old access time. ext4's hashes say which. */
function showsOrderOfCopy({ args }, played) {
  const hasPlayed = (pattern) => played.some(({ call }) => pattern.test(call));
  return args[2].recursive && hasPlayed(/^link$/) && hasPlayed(/utimes$/);
}

const isEnterable = (path) => path !== '' && fs.existsSync(`${path}/.`);

const isOrderedRemoval = ({ form }) => form === 'sync' && NODE_MAJOR < 24;

/** Where a removal or a copy stops halfway, what is left depends on the order of threads or of ext4's hashes. */
function failsInNoSetOrder(step, outcome, real) {
  const error = outcome.failed ?? outcome.threw;
  if (error && step.call === 'cp') return step.args[2].recursive && isOpenableDirectory(real.concrete(step.args[0]));
  if (!error || step.call !== 'rm' || !step.args[1].recursive || isOrderedRemoval(step)) return false;
  const path = real.concrete(step.args[0]);
  if (step.form !== 'sync') return error.path !== path;
  try {
    return fs.lstatSync(path).isDirectory() && error.code !== '';
  } catch {
    return false;
  }
}

function isOpenableDirectory(path) {
  return codeOf(() => fs.opendirSync(path).closeSync()) === 'ok';
}
