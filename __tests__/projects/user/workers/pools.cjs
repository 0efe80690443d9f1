// The pools are made before useFileSystem is called, as they are in a module that the test file imports.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const pino = require('pino');
const { Piscina } = require('piscina');
const { createSyncFn } = require('synckit');
const { canary, pause } = require('../scenarios/canary.cjs');

const pool = new Piscina({ filename: require.resolve('./scripts/copy-task.cjs'), minThreads: 1, maxThreads: 1 });
const readInWorker = createSyncFn(require.resolve('./scripts/read-for-synckit.cjs'));
const log = `${canary}/logs/app.log`;
const transport = pino.transport({ target: 'pino/file', options: { destination: log, mkdir: true } });
const logger = pino({ base: undefined, timestamp: false }, transport);

module.exports = ({ test, afterAll, useFileSystem }) => {
  useFileSystem({ follow: ['workers'], onEscape: 'throw', cwd: canary });
  afterAll(() => pool.destroy());

  for (const name of ['first', 'second']) {
    test(`Piscina serves the ${name} test`, async () => {
      fs.writeFileSync('in', name);
      await pool.run({ from: 'in', to: `${name}.out` });
      assert.deepEqual(
        [fs.readdirSync('.').filter((each) => each.endsWith('.out')).length, fs.readFileSync(`${name}.out`, 'utf8')],
        [1, name.toUpperCase()],
      );
    });

    test(`synckit serves the ${name} test`, () => {
      fs.writeFileSync('in', name);
      assert.equal(readInWorker('in'), name);
    });

    test(`pino’s transport serves the ${name} test`, async () => {
      logger.info(name);
      while (!fs.existsSync(log) || fs.statSync(log).size === 0) await pause(5);
      assert.equal(fs.readFileSync(log, 'utf8'), `{"level":30,"msg":"${name}"}\n`);
    });
  }
};
