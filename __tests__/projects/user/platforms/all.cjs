const assert = require('node:assert');
const children = require('node:child_process');
const constants = require('node:constants');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { getSystemErrorMap, getSystemErrorName } = require('node:util');
const { Configuration, symlink } = require('heapfs');

const { errno } = os.constants;
const ECHO = ['-e', 'console.log(JSON.stringify(process.argv.slice(1)))'];

function thrownBy(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  assert.fail('It did not throw.');
}

module.exports = ({ describe, test, useFileSystem }) => {
  describe('Windows', () => {
    useFileSystem({
      configuration: Configuration.windows(),
      files: { 'tool.js': '#!/usr/bin/env node\n' },
      env: {},
      onEscape: 'allow',
    });

    test('npm does not start without a shell', async () => {
      const [error] = await once(children.spawn('npm', ['--version']), 'error');
      assert.deepEqual([error.message, error.errno, error.path], ['spawn npm ENOENT', -4058, 'npm']);
      assert.equal(children.spawnSync('npm').error.message, 'spawnSync npm ENOENT');
      assert.throws(() => children.execFileSync('npm'), { code: 'ENOENT' });
    });

    test('nor does a batch file, or a script', () => {
      assert.throws(() => children.spawn('npm.cmd'), { code: 'EINVAL', message: 'spawn EINVAL' });
      assert.equal(children.spawnSync('npm.cmd').error.code, 'EINVAL');
      assert.throws(() => children.spawn('.\\tool.js'), { code: 'EFTYPE' });
    });

    test('a shell finds a script only by a .cmd file beside it', () => {
      const tsc = require.resolve('typescript/bin/tsc');
      const run = (program) => children.spawnSync(`"${program}" --version`, { shell: true }).status;
      assert.deepEqual([tsc, tsc.replace('typescript/bin', '.bin')].map(run), [1, 0]);
    });

    test('npm starts with a shell', () => {
      assert.match(children.spawnSync('npm.cmd --version', { shell: true }).stdout.toString(), /^\d+\./);
    });

    test('cmd.exe runs a line with operators', () => {
      const line = '"node -p 1 && node -p "\'a | b\'""';
      const { stdout } = children.spawnSync('cmd.exe', ['/d', '/s', '/c', line], { windowsVerbatimArguments: true });
      assert.equal(stdout.toString(), '1\na | b\n');
    });

    test('cross-spawn passes every argument on as it is', async () => {
      const spawn = require('cross-spawn');
      const words = ['a b', '', 'say "hi"', 'end\\', '$HOME & `id` | *', "it's", '^%PATH%', '2>x'];
      assert.deepEqual(JSON.parse(spawn.sync('node', [...ECHO, ...words]).stdout), words);
      assert.deepEqual(JSON.parse(spawn.sync(process.execPath, [...ECHO, 'x']).stdout), ['x']);
      assert.deepEqual(await once(spawn('npm', ['--version']), 'close'), [0, null]);
    });

    test('cross-spawn tells a program that fails from one that is missing', async () => {
      const spawn = require('cross-spawn');
      const outcome = ({ status, error }) => error?.code ?? status;
      assert.equal(outcome(spawn.sync('node', ['-e', 'process.exit(1)'])), 1);
      assert.equal(outcome(spawn.sync(process.execPath, ['-e', 'process.exit(1)'])), 1);
      assert.deepEqual(await once(spawn('npm', ['no-such-command']), 'close'), [1, null]);
      assert.equal(outcome(spawn.sync('no-such-program')), 'ENOENT');
    });

    test('a program on the search path has an ending, unless the test has that directory', () => {
      const node = path.resolve(process.execPath);
      assert.deepEqual([`${node}.EXE`, `${node}.cmd`, node].map(fs.existsSync), [true, false, false]);
      fs.mkdirSync(path.dirname(node), { recursive: true });
      assert.equal(fs.existsSync(`${node}.EXE`), false);
    });

    test('a shell command is read as cmd.exe reads it', () => {
      const words = (line) => JSON.parse(children.execSync(`node -e "${ECHO[1]}" ${line}`));
      assert.deepEqual(words('/* $OS %OS% %UNSET%'), ['/*', '$OS', 'Windows_NT', '%UNSET%']);
      assert.deepEqual(words(`'a b' "c ""d"" e" f;g ^& 2>nul`), ["'a", "b'", 'c "d" e', 'f;g', '&']);
      assert.throws(() => children.execSync('node -p 1 >/dev/null', { stdio: 'pipe' }), /dev.null: /);
      assert.equal(children.execSync('set A=1&& (exit 1 || echo no) || node -p process.env.A').toString(), '1\n');
      assert.throws(
        () => children.execSync('A=1 node -p 1', { stdio: 'pipe' }),
        /failed: A=1 node -p 1\n'A' is not recognized/,
      );
    });

    test('the search path is Path, with semicolons, and a child can use it', () => {
      assert.deepEqual(
        Object.keys(process.env).filter((name) => /^path$/i.test(name)),
        ['Path'],
      );
      assert.ok(process.env.PATH.split(path.delimiter).includes('/usr/bin'));
      assert.equal(children.execSync('node -p 1').toString(), '1\n');
    });

    test('listening on a socket file fails', async () => {
      const address = path.join(os.tmpdir(), 'app.sock');
      const [error] = await once(net.createServer().listen(address), 'error');
      assert.deepEqual([error.code, error.errno, error.address], ['EACCES', -4092, address]);
    });

    test('a named pipe works', async () => {
      const pipe = `\\\\.\\pipe\\heapfs-test-${process.pid}`;
      const server = net.createServer((socket) => socket.end('hello')).listen(pipe);
      const [answer] = await once(net.connect(pipe), 'data');
      assert.deepEqual([String(answer), server.address()], ['hello', pipe]);
      await once(server.close(), 'close');
    });

    test('error numbers and constants are those of Windows', () => {
      const error = thrownBy(() => fs.statSync('missing'));
      assert.equal(getSystemErrorName(error.errno), 'ENOENT');
      assert.equal(getSystemErrorMap().get(error.errno)[0], 'ENOENT');
      assert.deepEqual(
        [errno.ENOTEMPTY, constants.ENOTEMPTY, constants.O_CREAT, constants.O_NOFOLLOW],
        [41, 41, 256, undefined],
      );
      assert.deepEqual([process.umask(), fs.lchmod], [0, undefined]);
    });

    describe('with an overlay', () => {
      useFileSystem({ overlay: true });

      test('a child gets the real path of a real file', () => {
        const { stdout } = require('cross-spawn').sync('node', [...ECHO, 'C:\\usr\\bin', 'C:\\missing']);
        assert.deepEqual(JSON.parse(stdout), ['/usr/bin', 'C:\\missing']);
        assert.match(require('cross-spawn').sync('npm', ['--version']).stdout.toString(), /^\d+\./);
      });
    });

    describe('as it comes', () => {
      const disk = useFileSystem({ stockSystem: true });

      test('the system’s own files are listed, and refuse all else', () => {
        assert.ok(fs.readdirSync('C:\\').includes('pagefile.sys'));
        assert.throws(() => fs.lstatSync('C:\\pagefile.sys'), { code: 'EINVAL', errno: -4071 });
        assert.throws(() => fs.readFileSync('/HIBERFIL.SYS'), { code: 'EBUSY' });
        assert.throws(() => fs.readdirSync('C:\\System Volume Information'), { code: 'EPERM' });
      });

      test('there is no /tmp', () => assert.equal(fs.existsSync('/tmp'), false));

      test('there are no Unix programs', async () => {
        assert.equal(children.spawnSync('/bin/sh').error.code, 'ENOENT');
        assert.equal(require('cross-spawn').sync('uname').error.code, 'ENOENT');
        assert.equal((await once(children.spawn('uname'), 'error'))[0].errno, -4058);
        assert.throws(() => children.execSync('node -p 1 | cat', { stdio: 'pipe' }), /'cat' is not recognized/);
      });

      test('the system’s files are not among the test’s files', () => {
        assert.deepEqual(Object.keys(disk.toJSON()), ['C:\\work\\tool.js']);
      });
    });

    describe('on a CI machine', () => {
      const disk = useFileSystem({ shortTmpdir: true });

      test('the temporary directory has a short name in it', () => {
        const long = 'C:\\Users\\runneradmin\\AppData\\Local\\Temp';
        assert.deepEqual([os.tmpdir(), process.env.TEMP], Array(2).fill('C:\\Users\\RUNNER~1\\AppData\\Local\\Temp'));
        assert.deepEqual([fs.realpathSync(os.tmpdir()), fs.realpathSync.native(os.tmpdir())], [os.tmpdir(), long]);
        assert.deepEqual(Object.keys(disk.toJSON()), ['C:\\work\\tool.js']);
      });
    });
  });

  describe('macOS', () => {
    const disk = useFileSystem({
      configuration: Configuration.osX(),
      files: { '/etc/hosts': 'x', link: symlink('a') },
    });

    test('three directories are links into /private', () => {
      for (const each of ['/tmp', '/etc', os.tmpdir()]) assert.equal(fs.realpathSync(each), `/private${each}`);
      assert.equal(disk.toJSON()['/etc/hosts'], 'x');
    });

    describe('as it comes', () => {
      useFileSystem({ stockSystem: true, overlay: true, onEscape: 'allow' });

      test('there is no /proc', () => {
        assert.deepEqual(['/proc/self', '/usr'].map(fs.existsSync), [false, true]);
      });

      test('there are only the programs of every Unix', async () => {
        assert.equal(children.spawnSync('nproc').error.code, 'ENOENT');
        assert.equal((await once(children.spawn('nproc'), 'error'))[0].code, 'ENOENT');
        assert.deepEqual(await once(children.exec('echo a | tac'), 'close'), [127, null]);
        assert.equal(children.execSync('echo tac | cat').toString(), 'tac\n');
      });
    });

    test('a link has a mode of its own', () => {
      fs.lchmodSync('link', 0o700);
      assert.equal(fs.lstatSync('link').mode & 0o777, 0o700);
    });

    test('error numbers and constants are those of macOS', () => {
      const error = thrownBy(() => fs.rmdirSync('/private'));
      assert.deepEqual([getSystemErrorName(error.errno), -error.errno], ['ENOTEMPTY', errno.ENOTEMPTY]);
      assert.equal(constants.O_SYMLINK, 0x200000);
    });
  });

  test('without a file system, all of that is the host’s', () => {
    assert.deepEqual([errno.ENOTEMPTY, constants.O_CREAT, fs.lchmod], [39, 64, undefined]);
    assert.equal(getSystemErrorName(-39), 'ENOTEMPTY');
  });
};
