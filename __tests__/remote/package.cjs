// The providers as a process meets them.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const { HOST, USER, needing, startRclone, vacatedPort } = require('./support/servers.cjs');

const root = path.join(__dirname, '..', '..');

function runModule(cwd, program) {
  const options = { cwd, encoding: 'utf8', timeout: 60_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', program], options);
  assert.equal(status, 0, stderr);
  return stdout;
}

test('a client library that is missing is named, with its install command', async (t) => {
  const project = fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-project-'));
  t.after(() => fs.rmSync(project, { recursive: true }));
  const modules = path.join(project, 'node_modules');
  for (const name of ['dist', 'package.json'])
    fs.cpSync(path.join(root, name), path.join(modules, 'heapfs', name), { recursive: true });
  for (const name of Object.keys(require('../../package.json').dependencies))
    fs.symlinkSync(path.join(root, 'node_modules', name), path.join(modules, name));

  const place = `${HOST}:${await vacatedPort()}`;
  const output = runModule(
    project,
    `import { FileSystems } from 'heapfs';
     import 'heapfs/webdav';
     import 'heapfs/azure';
     const azure = ['azb://?endpoint=http://${place}/a', { sasToken: 'sig=x', containers: 'files' }];
     for (const args of [['webdav://${place}'], azure])
       try { FileSystems.newFileSystem(...args); } catch (error) { console.log(error.message); }`,
  );
  assert.match(output, /The package webdav is not installed. Run: npm install webdav\n/);
  assert.match(output, /The package @azure\/storage-blob is not installed. Run: npm install @azure\/storage-blob\n/);
});

test('importing the providers does not load the XML parser', () => {
  const output = runModule(
    root,
    `import { createRequire } from 'node:module';
     import 'heapfs/webdav';
     import 'heapfs/azure';
     const { cache, resolve } = createRequire(process.cwd() + '/');
     console.log(resolve('heapfs/webdav') in cache, resolve('sax') in cache);`,
  );
  assert.equal(output, 'true false\n');
});

test('a call that waits keeps the process alive, and an idle file system does not', needing('rclone'), async (t) => {
  const server = await startRclone();
  t.after(server.stop);
  const output = runModule(
    root,
    `import { FileSystems } from 'heapfs';
     import 'heapfs/webdav';
     const { fs } = FileSystems.newFileSystem('webdav://${HOST}:${server.port}/dav', ${JSON.stringify(USER)});
     fs.writeFileSync('/file', 'text');
     fs.readFile('/file', 'utf8', (error, text) => console.log(error ?? text));`,
  );
  assert.equal(output, 'text\n');
});
