// The makers of a case. Each gives Node's arguments, and patterns that the output must hold.
const NODES = [20, 22, 24, 26];

function jest(config, ...flags) {
  const defaults = {
    setupFilesAfterEnv: ['heapfs/jest/setup'],
    testMatch: ['<rootDir>/jest/*.spec.cjs'],
    testTimeout: 30_000,
  };
  const options = JSON.stringify({ ...defaults, ...config });
  return {
    args: ['node_modules/jest/bin/jest.js', '--ci', '--runInBand', '--config', options, ...flags],
    prints: [/Tests: +\d+ passed/],
  };
}

function jestEsm(config) {
  const { args, prints } = jest({ testMatch: ['<rootDir>/jest/*.spec.?js'], transform: {}, ...config });
  return { args: ['--experimental-vm-modules', ...args], prints };
}

function vitest(config, ...flags) {
  const defaults = {
    setupFiles: ['heapfs/vitest/setup'],
    include: ['vitest/*.spec.mjs', 'types/*.mts'],
    maxWorkers: 1,
    testTimeout: 30_000,
  };
  return {
    args: ['node_modules/vitest/vitest.mjs', 'run', ...flags],
    env: { HEAPFS_VITEST: JSON.stringify({ ...defaults, ...config }) },
    prints: [/Tests +\d+ passed/],
  };
}

function nodeTest(flags = ['--import', 'heapfs/node-test/setup'], ...files) {
  const all = ['scenarios.spec.mjs', 'features.spec.cjs'].map((file) => `node-test/${file}`);
  return {
    args: [...flags, '--test', '--test-reporter=spec', ...(files.length ? files : all)],
    prints: [/pass [1-9]/],
  };
}

const script = (...args) => ({ args: ['--import', 'heapfs/node-test/setup', ...args], prints: [] });
const mocha = (...flags) => ({
  args: ['node_modules/mocha/bin/mocha.js', ...flags, 'node-test/mocha.spec.cjs'],
  prints: [/1 passing/],
});

function typeCheck(file, types, ...flags) {
  const options = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'node16', '--types', types, ...flags];
  return { args: ['node_modules/typescript/bin/tsc', ...options, `types/${file}`], prints: [] };
}

const printing = (each, ...prints) => ({ ...each, prints: [...each.prints, ...prints] });
const failing = (each, ...prints) => ({ ...each, fails: true, prints });
const shown = (platform, each) => ({ ...each, env: { ...each.env, HEAPFS_PLATFORM: platform } });

module.exports = { NODES, jest, jestEsm, vitest, nodeTest, script, mocha, typeCheck, printing, failing, shown };
