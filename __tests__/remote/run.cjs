// npm run test:remote [name…]: the remote providers against real servers. `.ci/remote` installs those.
const { execFileSync, spawnSync } = require('node:child_process');
const path = require('node:path');

const SUITES = {
  azure: 'azure.cjs',
  apache: 'apache.cjs',
  rclone: 'rclone.cjs',
  nginx: 'nginx.cjs',
  lighttpd: 'lighttpd.cjs',
  sabre: 'sabre.cjs',
  'webdav-faults': 'webdav-faults.cjs',
  package: 'package.cjs',
  example: '../../examples/provider/json-provider.test.mjs',
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const unknown = chosen.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) throw new Error(`There is no suite ${unknown}. The suites are ${Object.keys(SUITES).join(', ')}.`);
const root = path.join(__dirname, '..', '..');

// A worker needs a file of JavaScript, so these tests use the built package.
execFileSync(process.execPath, ['scripts/build.mjs'], { cwd: root, stdio: 'inherit' });

const files = chosen.map((name) => path.join(__dirname, SUITES[name]));
const args = ['--test', '--test-concurrency=2', '--test-reporter=spec', ...files];
// The Azure client would send even loopback requests to a proxy that the environment names.
const env = { ...process.env, NO_PROXY: '127.0.0.1' };
process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit', env }).status ?? 1;
