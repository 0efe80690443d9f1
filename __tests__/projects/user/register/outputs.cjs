// Runs Node with the other arguments, prints which of the named outputs are then on the real disk, and removes them.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');

const [outputs, ...args] = process.argv.slice(2);
const { status } = spawnSync(process.execPath, args, { stdio: 'inherit', env: { ...process.env, CI: undefined } });
for (const output of outputs.split(',')) {
  const stats = fs.statSync(output, { throwIfNoEntry: false });
  if (stats?.isDirectory() ? fs.readdirSync(output).length : stats?.size) console.log(`On the real disk: ${output}`);
  fs.rmSync(output, { recursive: true, force: true });
}
process.exitCode = status;
