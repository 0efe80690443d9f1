// Runs Node with these arguments, and with the canary as its real home. It fails if a twin is left afterwards.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const TMPDIR = fs.mkdtempSync(path.join(os.tmpdir(), 'tidy-'));
const env = { ...process.env, TMPDIR, HOME: process.env.HEAPFS_CANARY };
const { status } = spawnSync(process.execPath, process.argv.slice(2), { env, stdio: 'inherit' });
const left = fs.readdirSync(TMPDIR).filter((name) => /^(?:heapfs|out)-/.test(name));
fs.rmSync(TMPDIR, { recursive: true });
if (left.length > 0) console.error(`Left in the real temporary directory: ${left.join(', ')}`);
process.exitCode = status === 0 && left.length === 0 ? 0 : 1;
