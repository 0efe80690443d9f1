const assert = require('node:assert/strict');
const { exec, execFile, execFileSync, execSync, fork, spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const { promisify } = require('node:util');
const { canary } = require('../scenarios/canary.cjs');

const hasSqlite = parseInt(process.versions.node) >= 22;
const REFUSAL = { code: 'ERR_HEAPFS_ESCAPE', message: /follow: \['children'\]/ };

/** @param more Other ways to start a child, each of which takes a shell's command. */
module.exports = ({ describe, test, useFileSystem }, more = {}) => {
  describe('without follow, onEscape: throw', () => {
    useFileSystem({ onEscape: 'throw' });
    const out = `${canary}/out`;
    const escapes = {
      spawn: () => spawn('touch', [out]),
      exec: () => exec(`touch ${out}`),
      execFile: () => execFile('touch', [out]),
      fork: () => fork('child.js'),
      'promisified exec': () => promisify(exec)(`touch ${out}`),
      spawnSync: () => spawnSync('touch', [out]),
      execSync: () => execSync(`touch ${out}`),
      execFileSync: () => execFileSync('touch', [out]),
      loadEnvFile: () => process.loadEnvFile(),
      listen: () => net.createServer().listen(out),
      'listen with options': () => net.createServer().listen({ path: out }),
      connect: () => net.connect(out),
      'a request over a socket file': () => new net.Socket().connect({ path: out }),
      ...(hasSqlite && { sqlite: () => new (require('node:sqlite').DatabaseSync)(out) }),
    };
    for (const [name, run] of Object.entries(more)) escapes[name] = () => run(`touch ${out}`);
    for (const [name, escape] of Object.entries(escapes))
      test(`${name} is refused`, () => assert.throws(escape, REFUSAL));

    test('a port is no file', async () => {
      const server = net.createServer((socket) => socket.end()).listen('0', '127.0.0.1');
      await once(server, 'listening');
      await once(net.connect(server.address().port, '127.0.0.1').resume(), 'close');
      await once(server.close(), 'close');
    });

    if (!hasSqlite) return;
    for (const name of [':memory:', '', 'file:a?mode=memory']) {
      test(`the database '${name}' is no file`, () => new (require('node:sqlite').DatabaseSync)(name).close());
    }
  });

  describe('without follow, a failure gives its cause:', () => {
    useFileSystem({ cwd: '/in-memory', files: { '.env': 'A=1' } });
    const cwd = '/in-memory';
    const explained = (code) => ({ code, message: /'\/in-memory[^']*' is only in memory\. heapfs: .*follow/ });
    const raise = (error) => {
      throw error;
    };

    test('in a result', () => assert.throws(() => raise(spawnSync('echo', { cwd }).error), explained('ENOENT')));
    test('in a thrown error', () => assert.throws(() => execSync('echo', { cwd }), explained('ENOENT')));
    test('in an event', () => assert.rejects(once(spawn('echo', { cwd }), 'close'), explained('ENOENT')));
    test('in a promise', () => assert.rejects(promisify(execFile)('echo', { cwd }), explained('ENOENT')));
    test('for an argument', () => assert.throws(() => execSync('cat .env', { stdio: 'pipe' }), /only in memory/));
    test('for loadEnvFile', () => assert.throws(() => process.loadEnvFile(), explained('ENOENT')));
    test('for a socket', () => assert.rejects(once(net.connect(`${cwd}/s`), 'connect'), explained('ENOENT')));
    test('for a descriptor', () => {
      const stdio = ['ignore', fs.openSync('log', 'w')];
      assert.throws(() => execSync('echo', { stdio }), /descriptor in its stdio is of a file in memory/);
    });
    test('but not if the files are not to blame', () => {
      assert.throws(() => execSync('exit 3'), { status: 3, message: 'Command failed: exit 3' });
    });
    if (!hasSqlite) return;
    test('for a database', () => {
      assert.throws(() => new (require('node:sqlite').DatabaseSync)(`${cwd}/db`), explained('ERR_SQLITE_ERROR'));
    });
  });
};
