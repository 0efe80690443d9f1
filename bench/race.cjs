// Times the workloads for several subjects. A shared machine changes its speed by half from one second to the next, so
// the subjects take short turns, and only times from the same turn are compared.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { createInterface } = require('node:readline');
const { median } = require('./timing.cjs');

/** How often all processes start anew, since the engine does not compile the same way each time. */
const HEATS = 3;
const WARM_UP_MS = 400;
const TURNS = 9;
const TURN_MS = 40;
/** A subject whose turns at one workload have taken this long sits out the others. */
const PATIENCE_MS = 1500;

const JEST = JSON.stringify({ rootDir: __dirname, testMatch: ['**/contestant.cjs'], transform: {} });
const PROGRAMS = {
  node: [require.resolve('./contestant.cjs')],
  jest: [require.resolve('jest/bin/jest'), '--runInBand', '--config', JEST],
};

function start(subject, host) {
  const env = { ...process.env, BENCH_SUBJECT: subject };
  const child = spawn(process.execPath, PROGRAMS[host], { env, stdio: ['ignore', 'ignore', 'ignore', 'pipe'] });
  const line = child.stdio[3];
  const answers = createInterface({ input: line })[Symbol.asyncIterator]();
  const exit = once(child, 'exit');
  return {
    /** A peer may fail, or not run on this Node at all. heapfs must not. */
    async time(name, milliseconds) {
      if (line.writable) line.write(`${JSON.stringify([name, milliseconds])}\n`);
      const { value = '"it ended"' } = await answers.next().catch(() => ({}));
      const answer = JSON.parse(value);
      if (typeof answer === 'number') return answer;
      if (subject.startsWith('heapfs')) throw new Error(`${subject}, ${name}: ${answer}`);
      return undefined;
    },
    stop: () => (line.end(), exit),
  };
}

/** For each turn, each contestant's time. The first never sits out. */
async function takeTurns(contestants, name) {
  for (const each of contestants) await each.time(name, WARM_UP_MS);
  const spent = contestants.map(() => 0);
  const turns = Array.from({ length: TURNS }, () => []);
  for (const turn of turns) {
    for (const [index, each] of contestants.entries()) {
      const before = performance.now();
      turn.push(index === 0 || spent[index] < PATIENCE_MS ? await each.time(name, TURN_MS) : undefined);
      spent[index] += performance.now() - before;
    }
  }
  return turns;
}

/** For each workload: the first subject's microseconds, and the others' times as multiples of that. */
async function race(subjects, names, host, heats = HEATS) {
  const turns = names.map(() => []);
  for (let heat = 0; heat < heats; heat++) {
    const contestants = subjects.map((subject) => start(subject, host));
    try {
      for (const [index, name] of names.entries()) turns[index].push(...(await takeTurns(contestants, name)));
    } finally {
      await Promise.all(contestants.map((each) => each.stop()));
    }
  }
  const ratioOf = (all, column) => median(all.filter((turn) => turn[column]).map((turn) => turn[column] / turn[0]));
  return turns.map((all, index) => ({
    name: names[index],
    microseconds: median(all.map(([own]) => own)),
    ratios: subjects.slice(1).map((_, other) => ratioOf(all, other + 1)),
  }));
}

module.exports = { race };
