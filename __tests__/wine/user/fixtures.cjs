const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { Worker } = require('node:worker_threads');
const { Configuration } = require('heapfs');
const { realText } = require('./real.cjs');

const PRESETS = {
  unix: { platform: 'linux', file: '/work/a.txt', ignoresCase: false },
  osX: { platform: 'darwin', file: '/work/a.txt', ignoresCase: true },
  windows: { platform: 'win32', file: 'C:\\work\\a.txt', ignoresCase: true },
};
const GREETING = path.join(__dirname, 'assets', 'greeting.txt');
const GREETING_URL = pathToFileURL(GREETING);
const TEMPORARY = os.tmpdir();
const read = (file) => fs.readFileSync(file, 'utf8');

module.exports = ({ describe, test, useFileSystem }) => {
  test('the host is Windows', () => assert.match(`${process.platform} ${__dirname}`, /^win32 [CD]:\\my project$/));

  describe('by default', () => {
    useFileSystem();
    test('the preset is windows', () => assert.equal(process.cwd(), 'C:\\work'));
  });

  for (const [preset, expected] of Object.entries(PRESETS)) {
    const configuration = Configuration[preset]();
    const withOptions = (title, options, body) =>
      describe(`${preset}, ${title}`, () => body(useFileSystem({ configuration, ...options })));

    withOptions('files', { files: { 'a.txt': 'a' } }, (disk) => {
      test('the platform shows', () => assert.equal(process.platform, expected.platform));
      test('path resolves as there', () => assert.equal(path.resolve('a.txt'), expected.file));
      test('case counts as there', () => assert.equal(fs.existsSync('A.TXT'), expected.ignoresCase));
      test('a file URL is read', () => assert.equal(read(pathToFileURL('a.txt')), 'a'));
      test('the project is hidden', () => assert.equal(fs.existsSync(__filename), false));
      test('it cannot be written to', () => assert.throws(() => fs.writeFileSync(GREETING, ''), { code: 'ENOENT' }));
      test('a module still loads', () => assert.equal(require('./assets/lazy.cjs').answer, 42));
      test('a write stays in memory', async () => {
        await fs.promises.writeFile('new.txt', 'new');
        assert.equal(disk.fs.readFileSync('new.txt', 'utf8'), 'new');
        assert.equal(realText('new.txt'), undefined);
      });
      test('numeric flags work', () => {
        const { O_WRONLY, O_CREAT, O_APPEND } = fs.constants;
        fs.writeFileSync('a.txt', 'b', { flag: O_WRONLY | O_CREAT | O_APPEND });
        assert.equal(read('a.txt'), 'ab');
      });
      test('the temporary directory is there', () => assert.ok(fs.mkdtempSync(path.join(os.tmpdir(), 'x-'))));
      test('so is that from load time', () => assert.ok(fs.statSync(TEMPORARY).isDirectory()));
    });

    withOptions('files in the project', { files: { [GREETING]: 'in memory' } }, () => {
      test('the file shows', () => assert.equal(read(GREETING), 'in memory'));
      test('its directory does', () => assert.deepEqual([...fs.readdirSync(path.dirname(GREETING))], ['greeting.txt']));
    });

    withOptions('a mount at its real path', { mount: [__dirname] }, () => {
      test('__filename shows', () => assert.match(read(__filename), /^const assert/));
      test('path.join finds it', () => assert.equal(read(path.join(__dirname, 'assets', 'greeting.txt')), 'hello'));
      test('path.resolve finds it', () => assert.equal(read(path.resolve(__dirname, 'assets/greeting.txt')), 'hello'));
      test('path.dirname finds it', () => assert.ok(fs.readdirSync(path.dirname(GREETING)).includes('greeting.txt')));
      test('a URL from load time finds it', () => assert.equal(read(GREETING_URL), 'hello'));
      test('a new URL finds it', () => assert.equal(read(pathToFileURL(GREETING)), 'hello'));
      test('realpath finds it', () => assert.equal(read(fs.realpathSync(GREETING)), 'hello'));
      test('a recursive mkdir works', () => {
        fs.mkdirSync(path.join(__dirname, 'made', 'below'), { recursive: true });
        assert.deepEqual([...fs.readdirSync(path.join(__dirname, 'made'))], ['below']);
      });
      test('cp copies it', () => {
        fs.cpSync(path.join(__dirname, 'assets'), 'copy', { recursive: true });
        assert.equal(read('copy/greeting.txt'), 'hello');
      });
      test('a change stays in memory', () => {
        fs.appendFileSync(GREETING, '!');
        assert.equal(read(GREETING), 'hello!');
        assert.equal(realText('assets', 'greeting.txt'), 'hello');
      });
    });

    withOptions('a mount elsewhere', { mount: { data: 'assets' } }, () => {
      test('it shows', () => assert.equal(read('data/greeting.txt'), 'hello'));
    });

    withOptions('overlay', { overlay: true, files: { 'added.txt': 'added' } }, (disk) => {
      test('a relative path is the project’s', () => assert.equal(read('assets/greeting.txt'), 'hello'));
      test('a path from load time holds', () => assert.equal(read(GREETING), 'hello'));
      test('files are in the project', () => assert.equal(read(path.join(__dirname, 'added.txt')), 'added'));
      test('only they are listed', () => assert.deepEqual(Object.values(disk.toJSON()), ['added']));
      // The POSIX presets have one root, which is the project's drive.
      if (preset === 'windows' || __dirname.startsWith('C:')) {
        test('Node itself shows', () => assert.ok(fs.statSync(process.execPath).isFile()));
      }
      test('the temporary directory is there', () => assert.ok(fs.mkdtempSync(path.join(os.tmpdir(), 'x-'))));
      test('so is that from load time', () => assert.ok(fs.statSync(TEMPORARY).isDirectory()));
      test('the home directory is there', () => assert.ok(fs.statSync(os.homedir()).isDirectory()));
      test('a removal stays in memory', () => {
        fs.rmSync('assets', { recursive: true });
        assert.equal(fs.existsSync(GREETING), false);
        assert.equal(realText('assets', 'greeting.txt'), 'hello');
      });
    });

    const reports = `reports-${process.pid}-${preset}`;
    for (const overlay of [false, true]) {
      withOptions(`passThrough, overlay ${overlay}`, { overlay, passThrough: [reports, `**/${reports}.xml`] }, () => {
        const spellings = {
          relative: (name) => name,
          resolved: (name) => path.resolve(name),
          'from __dirname': (name) => path.join(__dirname, name),
        };
        for (const [title, spell] of Object.entries(spellings)) {
          test(`a directory, ${title}`, () => {
            fs.mkdirSync(spell(reports));
            fs.writeFileSync(spell(`${reports}/a.txt`), title);
            assert.equal(realText(reports, 'a.txt'), title);
            fs.rmSync(spell(reports), { recursive: true });
          });
          test(`a glob, ${title}`, () => {
            fs.writeFileSync(spell(`${reports}.xml`), title);
            assert.equal(realText(`${reports}.xml`), title);
            fs.rmSync(spell(`${reports}.xml`));
          });
        }
      });
    }

    withOptions('env', { home: 'me', env: { COLOUR: 'red' } }, () => {
      test('a variable shows', () => assert.equal(process.env.COLOUR, 'red'));
      test('the home directory is made', () => assert.equal(fs.realpathSync(os.homedir()), path.resolve('me')));
    });

    withOptions('follow', { follow: true, files: { 'plugin.cjs': 'exports.name = "plugin";', 'a.txt': 'a' } }, () => {
      test('a module loads from memory', () => assert.equal(require(path.resolve('plugin.cjs')).name, 'plugin'));
      test('a worker sees the files', async () => {
        const code =
          'require("node:worker_threads").parentPort.postMessage(require("fs").readFileSync("a.txt", "utf8"))';
        const [text] = await once(new Worker(code, { eval: true }), 'message');
        assert.equal(text, 'a');
      });
      // A child can follow only under the host's own preset.
      if (preset !== 'windows') return;
      test('a child’s changes come back', () => {
        const code = 'fs.copyFileSync("a.txt", "b.txt")';
        execFileSync(process.execPath, ['-e', code], { stdio: 'ignore' });
        assert.equal(read('b.txt'), 'a');
        assert.equal(realText('b.txt'), undefined);
      });
      test('so do a shell’s', async () => {
        await once(spawn('mkdir out && copy a.txt out\\b.txt', { shell: true, stdio: 'ignore' }), 'close');
        assert.equal(read('out/b.txt'), 'a');
      });
    });
  }
};
