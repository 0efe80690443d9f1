// Plays random sequences of calls on heapfs and on a real temporary directory, and stops at the first difference.
//   npm run fuzz -- --sequences 100000 --seed 1
// `--facade` makes the calls through the `node:fs` of a fixture, and not through `disk.fs`.
// `--users` changes user between calls, and needs root. Without it, root is given up before the first call.
require('../../../support/register-typescript.cjs');
const { parseArgs } = require('node:util');
const fc = require('fast-check');
const { dropPrivileges, realUser } = require('../../../support/real-user.ts');
const { makeScratchDirectory, removeScratchDirectory } = require('../../../support/scratch.ts');
const { findDifference, report, tally } = require('./compare.ts');
const { throughFacade } = require('./facade.ts');
const { sequences, USERS } = require('./steps.ts');

const LENGTH = 40;
/** To stand in for steps that cannot be played. */
const SPARE_STEPS = 20;

const { values } = parseArgs({
  options: {
    sequences: { type: 'string', default: '100000' },
    seed: { type: 'string', default: '1' },
    facade: { type: 'boolean', default: false },
    users: { type: 'boolean', default: false },
  },
});

/** Drops one step at a time for as long as a difference remains. */
async function shorten(difference, play) {
  for (let index = difference.played.length - 1; index >= 0; index--) {
    if (index < difference.played.length)
      difference = (await play(difference.played.toSpliced(index, 1))) ?? difference;
  }
  return difference;
}

async function main() {
  if (!values.users) dropPrivileges();
  const ids = values.users ? USERS.flatMap(({ uid, gid }) => [uid, gid]) : [realUser.uid, realUser.gid, 0];
  const scratch = makeScratchDirectory();
  require('node:fs').chmodSync(scratch, 0o755);
  const play = (steps) =>
    findDifference(steps, LENGTH, `${scratch}/arena`, values.users, values.facade ? throughFacade : undefined);
  try {
    let difference;
    const property = fc.asyncProperty(sequences(LENGTH + SPARE_STEPS, { ids, users: values.users }), async (steps) => {
      difference = await play(steps);
      return difference === undefined;
    });
    const settings = {
      numRuns: Number(values.sequences),
      seed: Number(values.seed),
      endOnFailure: true,
      unbiased: true,
    };
    const { failed, numRuns, errorInstance } = await fc.check(property, settings);
    if (failed && !difference) throw errorInstance;
    if (failed) console.log(`Sequence ${numRuns} differs:\n${report(await shorten(difference, play))}`);
    else
      console.log(
        `${numRuns} sequences agree: ${tally.calls} calls, of which ${tally.failedCalls} fail; ${tally.endedEarly} ended early.`,
      );
    process.exitCode = failed ? 1 : 0;
  } finally {
    removeScratchDirectory(scratch);
  }
}

void main();
