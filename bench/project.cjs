// A user's project in a temporary folder, with the built heapfs installed, and how each runner runs tests in it.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { dependencies } = require('../package.json');

const CHECKOUT = path.join(__dirname, '..');
const installed = (name) => path.join(CHECKOUT, 'node_modules', name);

const required = (names, from) => `const ${names} = require('${from}');`;
const imported = (names, from) => `import ${names} from '${from}';`;

/** Each has its default configuration, but for one worker. `setup` is the setup entry, if there is one. */
const RUNNERS = {
  Jest: {
    entry: 'heapfs/jest',
    extension: 'js',
    load: required,
    preamble: '',
    useMemfs: "jest.mock('fs', () => require('memfs').fs);\nconst fs = require('node:fs');",
    passed: /Tests: +(\d+) passed/,
    args(folder, _files, setup) {
      const config = { roots: [folder], cacheDirectory: '.cache', setupFilesAfterEnv: setup ? [setup] : [] };
      return [installed('jest/bin/jest.js'), '--runInBand', '--config', JSON.stringify(config)];
    },
  },
  Vitest: {
    entry: 'heapfs/vitest',
    extension: 'mjs',
    load: imported,
    preamble: imported('{ afterEach, beforeEach, test, vi }', 'vitest'),
    useMemfs: "vi.mock('node:fs', async () => ({ default: (await import('memfs')).fs }));\nimport fs from 'node:fs';",
    passed: /Tests +(\d+) passed/,
    args(folder, files, setup) {
      const test = {
        include: [`${path.basename(folder)}/*.test.mjs`],
        maxWorkers: 1,
        setupFiles: setup ? [setup] : [],
      };
      fs.writeFileSync(`${folder}.config.mjs`, `export default ${JSON.stringify({ test })};`);
      return [installed('vitest/vitest.mjs'), 'run', '--config', `${folder}.config.mjs`];
    },
  },
  'node:test': {
    entry: 'heapfs/node-test',
    extension: 'js',
    load: required,
    preamble: required('{ afterEach, beforeEach, test }', 'node:test'),
    // It has no stable way to mock a module, so the tests take memfs's `fs` themselves.
    useMemfs: required('{ fs }', 'memfs'),
    passed: /pass (\d+)/,
    args: (_folder, files, setup) => [
      ...(setup ? ['--import', setup] : []),
      '--test',
      '--test-concurrency=1',
      ...files,
    ],
  },
};

class Project {
  #home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-bench-')));
  #suites = 0;

  constructor() {
    const modules = path.join(this.#home, 'node_modules');
    // A copy, since runners treat a linked package as the user's own code.
    for (const name of ['dist', 'package.json'])
      fs.cpSync(path.join(CHECKOUT, name), path.join(modules, 'heapfs', name), { recursive: true });
    for (const name of [...Object.keys(dependencies), 'memfs', 'vitest']) {
      fs.mkdirSync(path.dirname(path.join(modules, name)), { recursive: true });
      fs.symlinkSync(installed(name), path.join(modules, name));
    }
    // What the runner itself takes to load a setup entry.
    fs.mkdirSync(path.join(modules, 'empty-setup'));
    fs.writeFileSync(path.join(modules, 'empty-setup', 'package.json'), '{ "exports": "./index.js" }');
    fs.writeFileSync(path.join(modules, 'empty-setup', 'index.js'), '');
    fs.writeFileSync(path.join(this.#home, 'package.json'), '{ "private": true }');
  }

  /**
   * Writes a suite of equal test files. `setup` is `heapfs`, `empty` or nothing.
   * @returns A function that runs it, and gives its output and the CPU seconds of all its processes.
   */
  addSuite(runner, { source, fileCount, testCount, setup }) {
    const folder = path.join(this.#home, `suite${this.#suites++}`);
    fs.mkdirSync(folder);
    const files = Array.from({ length: fileCount }, (_, index) => `${folder}/${index}.test.${runner.extension}`);
    for (const file of files) fs.writeFileSync(file, `${runner.preamble}\n${source}`);
    const args = runner.args(folder, files, { heapfs: `${runner.entry}/setup`, empty: 'empty-setup' }[setup]);

    return () => {
      // The last line of the shell's `times` is the user and system time of its children and theirs.
      const command = ['-c', '"$@" 2>&1 && times', 'sh', process.execPath, ...args];
      const { status, stdout } = spawnSync('sh', command, { cwd: this.#home, encoding: 'utf8', maxBuffer: 2 ** 26 });
      const output = stripVTControlCharacters(stdout);
      if (status !== 0 || Number(runner.passed.exec(output)?.[1]) !== fileCount * testCount) throw new Error(output);
      const times = [
        ...output
          .trimEnd()
          .split('\n')
          .at(-1)
          .matchAll(/(\d+)m([\d.]+)s/g),
      ];
      return { output, seconds: times.reduce((sum, [, minutes, seconds]) => sum + minutes * 60 + Number(seconds), 0) };
    };
  }

  remove() {
    fs.rmSync(this.#home, { recursive: true });
  }
}

function withProject(action) {
  const project = new Project();
  try {
    return action(project);
  } finally {
    project.remove();
  }
}

module.exports = { CHECKOUT, RUNNERS, withProject };
