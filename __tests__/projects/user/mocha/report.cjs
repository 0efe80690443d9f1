// Runs Mocha with a reporter that writes a file, and prints that file as the real disk has it.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { canary } = require('../scenarios/canary.cjs');

const folder = fs.mkdtempSync(`${canary}-report-`);
try {
  const args = [...process.argv.slice(2), '--reporter-option', `output=${folder}/new/report`];
  execFileSync(process.execPath, args, { stdio: 'inherit' });
  console.log(fs.readFileSync(`${folder}/new/report`, 'utf8'));
} finally {
  fs.rmSync(folder, { recursive: true });
}
