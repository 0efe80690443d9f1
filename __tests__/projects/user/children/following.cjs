const assert = require('node:assert/strict');
const { exec, execFileSync, execSync, fork, spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { promisify } = require('node:util');
const { Configuration } = require('heapfs');
const { canary, pause } = require('../scenarios/canary.cjs');

const hasSqlite = parseInt(process.versions.node) >= 22;
const FOLLOW = { follow: ['children'], onEscape: 'throw' };
const sh = (command, options) => execSync(command, { encoding: 'utf8', stdio: 'pipe', ...options }).trimEnd();
const read = (file) => fs.readFileSync(file, 'utf8');
const refusal = (message) => ({ code: 'ERR_HEAPFS_ESCAPE', message });

module.exports = (runner) => {
  const { describe, test, concurrently, beforeAll, afterAll, useFileSystem, withFileSystem, onRealDisk } = runner;
  const isReal = (file) => withFileSystem({ intercept: false }, () => fs.existsSync(file));

  describe('a child', () => {
    const disk = useFileSystem({ ...FOLLOW, files: { a: 'A', 'sub/b': 'B', '~/.rc': 'rc' } });

    test('has the test’s working, home and temporary directories', () => {
      assert.equal(sh('pwd; echo $HOME; echo $TMPDIR'), [process.cwd(), os.homedir(), os.tmpdir()].join('\n'));
    });

    test('reads and writes in all three', () => {
      sh('cat a ~/.rc > $TMPDIR/t; cat sub/b > ~/h; mv a c; rm -r sub');
      assert.deepEqual(disk.toJSON(), {
        [path.resolve('c')]: 'A',
        [`${os.homedir()}/.rc`]: 'rc',
        [`${os.homedir()}/h`]: 'B',
        [`${os.tmpdir()}/t`]: 'Arc',
      });
    });

    test('is led from the usual paths to the twin', () => {
      assert.equal(sh('cat /work/a /home/user/.rc', { cwd: '/work/sub' }), 'Arc');
    });

    test('gets modes, times and links', () => {
      fs.chmodSync('a', 0o640);
      fs.utimesSync('sub', 5, 1000);
      fs.symlinkSync('sub/b', 'soft');
      fs.linkSync('a', 'hard');
      assert.equal(sh("stat -c '%a %h' a; stat -c %Y sub; readlink soft"), '640 2\n1000\nsub/b');
    });

    test('gives back modes, times and links', () => {
      sh('chmod 751 a; ln a hard; ln -s nowhere soft; mkdir d; touch d/e; touch -d @1000.25 d');
      assert.deepEqual(
        [fs.statSync('hard').mode & 0o777, fs.statSync('a').nlink, fs.readlinkSync('soft'), fs.statSync('d').mtimeMs],
        [0o751, 2, 'nowhere', 1000250],
      );
    });

    test('makes files that are the test’s own', () => {
      sh('touch new');
      assert.equal(fs.statSync('new').uid, process.getuid());
    });

    test('gives back what nobody may read', () => {
      sh('mkdir d; echo secret > d/e; chmod 0 d/e d');
      assert.match(disk.toJSON()[path.resolve('d/e')], /secret/);
      fs.chmodSync('d', 0o500);
      assert.equal(sh('stat -c %a d d/e'), '500\n0');
    });

    test('has names that are not UTF-8', () => {
      sh('true');
      fs.writeFileSync(Buffer.from([0x78, 0xff]), 'odd');
      assert.equal(sh('cat x*; cp x* "$(printf "y\\376")"'), 'odd');
      assert.equal(read(Buffer.from([0x79, 0xfe])), 'odd');
    });

    test('sees each change, however quick and small', () => {
      for (let turn = 0; turn < 10; turn++) {
        fs.writeFileSync('a', `${turn}`);
        sh('tr 0-9 a-j < a > c; cat c > a');
        assert.equal(read('a'), 'abcdefghij'[turn]);
      }
    });

    test('finds unchanged files as they were', () => {
      const before = sh("stat -c '%i %z' sub/b");
      fs.writeFileSync('a', 'changed');
      assert.equal(sh("stat -c '%i %z' sub/b"), before);
    });

    test('sees a restored snapshot', () => {
      const snapshot = disk.snapshot();
      sh('rm -r sub; mkdir a2; echo x > a');
      disk.restore(snapshot);
      assert.equal(sh('ls; cat a sub/b'), 'a\nsub\nAB');
    });

    test('that fails leaves its changes', () => {
      assert.throws(() => sh('echo x > out; exit 3'), { status: 3, message: 'Command failed: echo x > out; exit 3' });
      assert.equal(read('out'), 'x\n');
    });

    test('can be a script in memory', async () => {
      fs.writeFileSync('run', '#!/bin/sh\ncp "$1" copy', { mode: 0o755 });
      await promisify(exec)(`./run ${path.resolve('a')}`);
      assert.equal(read('copy'), 'A');
    });

    test('can be forked, and its message comes after its files', async () => {
      fs.writeFileSync(
        'c.cjs',
        `require('fs').writeFileSync('out', 'x'); process.send(1); process.on('message', () => {});`,
      );
      const child = fork('c.cjs');
      await once(child, 'message');
      const files = disk.toJSON();
      await once(child.kill() && child, 'close');
      assert.equal(files[path.resolve('out')], 'x');
    });

    test('has the test’s umask', () => {
      process.umask(0o077);
      assert.equal(sh('umask'), '0077');
    });

    test('can start when the working directory has been removed', () => {
      process.chdir(fs.mkdtempSync('gone-'));
      fs.rmdirSync(process.cwd());
      assert.equal(sh('echo hi'), 'hi');
    });

    test('does not show in a trace', () => {
      const trace = disk.trace();
      sh('cat a > c');
      assert.deepEqual(trace.operations, []);
    });

    test('that cannot start says so as usual', async () => {
      await assert.rejects(once(spawn('no-such-program'), 'close'), { message: 'spawn no-such-program ENOENT' });
    });
  });

  describe('a running child', () => {
    useFileSystem(FOLLOW);
    const WAIT = 'until [ -e go ]; do sleep 0.01; done';

    test('and a test that never yields see each other’s writes', async () => {
      const child = spawn('sh', ['-c', `${WAIT}; cp go next; mv next answer`]);
      fs.writeFileSync('draft', 'ping');
      fs.renameSync('draft', 'go');
      for (const end = Date.now() + 10_000; !fs.readdirSync('.').includes('answer') && Date.now() < end;);
      assert.equal(read('answer'), 'ping');
      await once(child, 'close');
    });

    test('is heard by a watcher', async () => {
      const watcher = fs.watch('.');
      const child = spawn('sh', ['-c', 'touch new; read line']);
      const event = await once(watcher, 'change');
      watcher.close();
      await once(child.stdin.end() && child, 'close');
      assert.equal(event.join(), 'rename,new');
    });

    test('and the test can append to one file', async () => {
      fs.writeFileSync('log', '');
      const child = spawn('sh', ['-c', 'echo; for n in $(seq 300); do echo child >> log; done']);
      await once(child.stdout, 'data');
      for (let turn = 0; turn < 50; turn++) fs.appendFileSync('log', 'test\n');
      await once(child, 'close');
      assert.deepEqual([read('log').match(/^child$/gm).length, read('log').match(/^test$/gm).length], [300, 50]);
    });

    test('stays in a directory that the test renames', async () => {
      fs.mkdirSync('old');
      const child = spawn('sh', ['-c', `${WAIT}; touch here`], { cwd: 'old' });
      fs.renameSync('old', 'new');
      fs.writeFileSync('new/go', '');
      await once(child, 'close');
      assert.deepEqual(fs.readdirSync('new'), ['go', 'here']);
    });
  });

  describe('descriptors in stdio', () => {
    useFileSystem({ ...FOLLOW, failOnLeaks: true, files: { in: 'one\ntwo\nthree\n' } });

    test('share their position with the child', () => {
      const [input, output] = [fs.openSync('in'), fs.openSync('/tmp/outside', 'w')];
      fs.readSync(input, Buffer.alloc(4));
      fs.writeSync(output, '<');
      spawnSync('sh', ['-c', 'read line; echo $line; echo error >&2'], { stdio: [input, output, output] });
      fs.writeSync(output, '>');
      assert.deepEqual([read('/tmp/outside'), read(input)], ['<two\nerror\n>', 'three\n']);
      [input, output].forEach((descriptor) => fs.closeSync(descriptor));
    });

    test('may be closed once the child has started', async () => {
      const output = fs.openSync('log', 'a');
      const child = spawn('cat', ['in'], { stdio: ['ignore', output, 'ignore'] });
      fs.closeSync(output);
      await once(child, 'exit');
      assert.equal(read('log'), read('in'));
    });

    test('may be those of streams', async () => {
      const stream = fs.createWriteStream('log');
      await once(stream, 'open');
      execFileSync('echo', ['hi'], { stdio: ['ignore', stream] });
      await once(stream.end(), 'close');
      assert.equal(read('log'), 'hi\n');
    });
  });

  describe('the twin', () => {
    const twin = () => path.dirname(os.tmpdir());

    test('is not made without need', () => withFileSystem(FOLLOW, () => assert.equal(isReal(twin()), false)));
    test('is private', () => withFileSystem(FOLLOW, () => assert.equal(sh(`stat -c %a ${twin()}`), '700')));
    test('does not change paths without follow', () => {
      withFileSystem({}, () =>
        assert.deepEqual([process.cwd(), os.tmpdir(), os.homedir()], ['/work', '/tmp', '/home/user']),
      );
    });

    test('is removed after a failure, closed directories and all', () => {
      let root;
      const fail = () => sh(`mkdir -p d/e; chmod 0 d/e d; echo ${(root = twin())}; exit 1`);
      assert.throws(() => withFileSystem(FOLLOW, fail), { status: 1 });
      assert.equal(isReal(root), false);
    });

    test('neither writes nor removes through a link', () => {
      const outside = fs.mkdtempSync(path.join(os.tmpdir(), 'outside-'));
      try {
        fs.writeFileSync(`${outside}/kept`, 'real');
        withFileSystem({ follow: ['children'], onEscape: 'allow' }, () => {
          sh(`ln -s ${outside} soft; ln -s ${outside} other; ln ${outside}/kept hard`);
          fs.writeFileSync('hard', 'changed');
          fs.unlinkSync('soft');
          fs.mkdirSync('soft');
          fs.writeFileSync('soft/kept', 'changed');
          assert.equal(sh('cat hard soft/kept'), 'changedchanged');
        });
        assert.equal(read(`${outside}/kept`), 'real');
      } finally {
        fs.rmSync(outside, { recursive: true });
      }
    });

    test('keeps a child that a test left running from the next test', async () => {
      const [child, root] = withFileSystem(FOLLOW, () => [spawn('sh', ['-c', 'read line; mkdir -p ~/late']), twin()]);
      assert.equal(isReal(root), false);
      await withFileSystem(FOLLOW, async () => {
        sh('true');
        await withFileSystem({ intercept: false }, () => once(child.stdin.end() && child, 'close'));
        assert.equal(sh('ls ~'), '');
      });
      assert.equal(isReal(root), false);
    });
  });

  describe('after beforeAll', () => {
    useFileSystem(FOLLOW);
    let remembered, server;
    const ask = async (command) => {
      server.stdin.write(`${command}; echo\n`);
      for (let answer = ''; ;)
        if ((answer += (await once(server.stdout, 'data'))[0]).endsWith('\n')) return answer.trim();
    };
    beforeAll(() => {
      remembered = path.resolve('shared');
      sh('printf shared > shared');
      server = spawn('sh');
    });
    afterAll(() => once(server.stdin.end() && server, 'close'));

    for (const name of ['first', 'second']) {
      test(`the ${name} test has its files, its paths and its child`, async () => {
        assert.equal(path.resolve('shared'), remembered);
        fs.appendFileSync('shared', name);
        assert.equal(await ask(`touch ${name}; cat shared`), `shared${name}`);
        assert.deepEqual(fs.readdirSync('.'), [name, 'shared']);
      });
    }
  });

  concurrently('tests that run at once', (test) => {
    useFileSystem(FOLLOW);
    let remembered;
    beforeAll(() => fs.writeFileSync((remembered = path.resolve('name')), 'test '));
    for (const name of ['a', 'b', 'c']) {
      test(`${name} has a child of its own`, async () => {
        fs.appendFileSync(remembered, name);
        await pause(20);
        const { stdout } = await promisify(exec)(`sleep 0.05; cat ${remembered} name > ${name}; pwd`);
        assert.deepEqual(
          [stdout.trim(), fs.readdirSync('.'), read(name)],
          [process.cwd(), [name, 'name'], `test ${name}test ${name}`],
        );
      });
    }
  });

  describe('with the options cwd, home and env', () => {
    useFileSystem({
      ...FOLLOW,
      cwd: '/srv/my app',
      home: '/users/ann',
      env: { A: '1' },
      files: { a: 'A', '~/b': 'B' },
    });

    test('the test keeps those paths, and the child gets copies', async () => {
      await promisify(exec)('cat a ~/b /users/ann/b > ~/c; echo $A > d');
      execFileSync('cp', ['d', path.resolve('e')]);
      assert.deepEqual([process.cwd(), read('/users/ann/c'), read('e')], ['/srv/my app', 'ABB', '1\n']);
    });
  });

  describe('under an overlay', () => {
    const loadedWith = os.tmpdir();
    useFileSystem({ ...FOLLOW, overlay: true });

    test('a child reads the real project', () =>
      assert.equal(sh('cat assets/greeting.txt'), read('assets/greeting.txt').trimEnd()));

    test('a child shares the temporary and home directories', () => {
      fs.writeFileSync(`${os.tmpdir()}/a`, 'A');
      fs.writeFileSync(`${os.homedir()}/.heapfs-in`, 'B');
      fs.writeFileSync(`${loadedWith}/heapfs-in`, 'C');
      sh(`cat $TMPDIR/a ~/.heapfs-in ${loadedWith}/heapfs-in > ~/.heapfs-out`);
      assert.deepEqual([read(`${os.homedir()}/.heapfs-out`), isReal(`${os.homedir()}/.heapfs-out`)], ['ABC', false]);
    });

    test('a child can start in a new directory of the project', () => {
      fs.mkdirSync('new/sub', { recursive: true });
      sh('touch ../a', { cwd: 'new/sub' });
      assert.deepEqual(fs.readdirSync('new'), ['a', 'sub']);
    });

    test('a change to the project is an escape', () => {
      fs.writeFileSync('assets/greeting.txt', 'changed');
      assert.throws(() => sh('true'), refusal(/greeting\.txt' is different in memory/));
    });
  });

  describe('what cannot follow is an escape:', () => {
    const disk = useFileSystem({ ...FOLLOW, files: { [canary]: { a: 'A' } } });

    test('a cwd', () => assert.throws(() => sh('touch b', { cwd: canary }), refusal(/It starts in/)));
    test('an argument', () => assert.throws(() => sh(`cat ${canary}/a`), refusal(/not the same in memory/)));
    test('a new file', () => assert.throws(() => sh(`touch ${canary}/b`), refusal(/not the same in memory/)));
    test('a link', () => {
      fs.symlinkSync(`${canary}/a`, 'link');
      assert.throws(() => sh('true'), refusal(/link' leads to/));
    });
    test('a fault rule', () => {
      disk.faults.inject({ op: 'write', code: 'ENOSPC' });
      assert.throws(() => sh('true'), refusal(/fault rules/));
    });
    test('another platform', () => {
      const options = { ...FOLLOW, configuration: Configuration.windows() };
      assert.throws(() => withFileSystem(options, () => sh('true')), refusal(/preset is for win32/));
    });
  });

  describe('native parts of Node follow:', () => {
    useFileSystem({ ...FOLLOW, env: { KEPT: 'old' }, files: { '.env': 'KEPT=new\nADDED="a b"', '/data': {} } });

    test('loadEnvFile', () => {
      process.loadEnvFile();
      assert.deepEqual([process.env.KEPT, process.env.ADDED], ['old', 'a b']);
    });

    test('a socket file', async () => {
      const server = net.createServer((socket) => socket.end('hi')).listen('s');
      assert.equal(String(await once(net.connect(path.resolve('s')), 'data')), 'hi');
      await once(server.close(), 'close');
    });

    for (const file of hasSqlite ? ['db', '/data/db'] : []) {
      test(`the database ${file}`, async () => {
        const { DatabaseSync, backup } = require('node:sqlite');
        const database = new DatabaseSync(file);
        database.exec('PRAGMA journal_mode = WAL; CREATE TABLE t (n); INSERT INTO t VALUES (7)');
        assert.ok(fs.existsSync(`${file}-wal`));
        await backup(database, 'backup');
        database.close();
        fs.copyFileSync(file, 'copy');
        for (const name of ['file:copy?mode=ro', 'backup'])
          assert.equal(new DatabaseSync(name).prepare('SELECT n FROM t').get().n, 7);
      });
    }
  });

  for (const [title, options] of Object.entries({
    'without follow': {},
    'with follow': FOLLOW,
    'under an overlay': { overlay: true },
  })) {
    describe(`onRealDisk ${title}`, () => {
      useFileSystem({ ...options, onEscape: 'throw', files: { a: 'A' } });

      test('writes out and reads back', () => {
        assert.equal(
          onRealDisk((folder) => sh('cat a; mv a b', { cwd: folder })),
          'A',
        );
        assert.deepEqual([fs.existsSync('a'), read('b')], [false, 'A']);
      });

      test('waits for a promise, and reads back after a failure', async () => {
        await assert.rejects(
          onRealDisk((cwd) => promisify(exec)('sleep 0.02; cp a b; exit 2', { cwd })),
          { code: 2 },
        );
        assert.equal(read('b'), 'A');
      });

      test('lets node:fs use the folder too', () => {
        onRealDisk((folder) => {
          fs.writeFileSync(`${folder}/b`, 'B');
          assert.equal(sh('cat b', { cwd: folder }), 'B');
        });
      });
    });
  }

  test('onRealDisk leaves nothing behind', () => {
    withFileSystem({ files: { a: 'A' } }, (disk) => {
      assert.deepEqual([isReal(onRealDisk((folder) => folder)), disk.toJSON()], [false, { '/work/a': 'A' }]);
    });
  });

  test('onRealDisk works for another platform', () => {
    withFileSystem({ configuration: Configuration.windows(), files: { 'd/a': 'A' } }, () => {
      onRealDisk((cwd) => sh('cp d/a d/b', { cwd }));
      assert.equal(read('d\\b'), 'A');
    });
  });

  test('onRealDisk needs files in memory', () => assert.throws(() => onRealDisk(() => {}), /no files in memory/));
};
