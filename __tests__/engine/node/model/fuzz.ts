import { chmodSync } from 'node:fs';
import { parseArgs } from 'node:util';
import fc from 'fast-check';
import { dropPrivileges, realUser } from '../../../support/real-user';
import { makeScratchDirectory, removeScratchDirectory } from '../../../support/scratch';
import { findDifference, report, tally } from './compare';
import { throughFacade } from './facade';
import { sequences, USERS } from './steps';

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
  // Most calls fail, and stacks are not compared.
  Error.stackTraceLimit = 0;
  if (!values.users) dropPrivileges();
  const ids = values.users ? USERS.flatMap(({ uid, gid }) => [uid, gid]) : [realUser.uid, realUser.gid, 0];
  const scratch = makeScratchDirectory();
  chmodSync(scratch, 0o755);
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
