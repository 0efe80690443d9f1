const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { test } = require('node:test');
const { Configuration, exploreCrashes, exploreFaults } = require('heapfs');
const { useFileSystem } = require('heapfs/node-test');
const { overwrite, writeSyncRenameSync, writeThenRename } = require('./save.js');

const disk = useFileSystem({ configuration: Configuration.unix(), files: { 'settings.json': 'old' } });

/** The file is always whole, and once `save` has succeeded it is the new one. */
function saving(save) {
  return {
    run: () => save('settings.json', 'new'),
    check(_disk, { failed, finished }) {
      const allowed = finished || failed === false ? ['new'] : ['old', 'new'];
      const text = readFileSync('settings.json', 'utf8');
      assert.ok(allowed.includes(text), `settings.json holds ${JSON.stringify(text)}`);
    },
  };
}

/** In a real suite, this rejection is what fails the test. Here it is expected, and printed. */
async function showCatch(context, exploration) {
  await assert.rejects(exploration, (error) => {
    for (const line of error.message.split('\n').filter(Boolean)) context.diagnostic(line);
    return error.name === 'ExplorationError';
  });
}

test('overwriting loses the file when the disk is full', (context) =>
  showCatch(context, exploreFaults(disk, { ...saving(overwrite), code: 'ENOSPC' })));

test('overwriting loses the file in a crash', (context) => showCatch(context, exploreCrashes(disk, saving(overwrite))));

test('a rename survives every failed operation', () => exploreFaults(disk, saving(writeThenRename)));

test('a rename without fsync loses the file in a crash', (context) =>
  showCatch(context, exploreCrashes(disk, saving(writeThenRename))));

test('with both syncs, it survives every failed operation and every crash', async () => {
  await exploreFaults(disk, saving(writeSyncRenameSync));
  await exploreCrashes(disk, saving(writeSyncRenameSync));
});
