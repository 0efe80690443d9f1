// What run.cjs installs beside the packed heapfs, and the commands that it runs in ./project.
exports.packages = {
  '@vitest/browser-playwright': '4.1.12',
  buffer: '6.0.3',
  esbuild: '0.28.2',
  events: '3.3.0',
  'happy-dom': '21.0.4',
  jest: '30.5.2',
  'jest-environment-jsdom': '30.5.2',
  memfs: '4.80.1',
  'path-browserify': '1.0.1',
  playwright: '1.66.1',
  process: '0.11.10',
  'readable-stream': '4.8.0',
  url: '0.11.4',
  vite: '8.4.5',
  vitest: '4.1.12',
  webpack: '5.114.2',
};

const vitest = (config, ...args) => ['node_modules/vitest/vitest.mjs', 'run', '--config', config, ...args];
const JEST = ['node_modules/jest/bin/jest.js', '--config', 'on-node/jest.config.json', '--runInBand'];

exports.cases = [
  {
    name: 'bundlers: each bundle gives the results of Node',
    args: ['bundled/compare.mjs'],
    prints: [/ok vite$/m, /ok esbuild$/m, /ok webpack$/m, /ok in a worker$/m],
  },
  {
    name: 'browser mode: fixtures, dependencies and the conformance suite',
    args: vitest('in-browser/vitest.config.mjs'),
    prints: [/Test Files +3 passed \(3\)/],
  },
  {
    name: 'browser mode: what must fail',
    args: vitest('refused/vitest.config.mjs'),
    fails: true,
    prints: [
      /Concurrent tests do not work in browser mode\. A browser has no AsyncLocalStorage/,
      /The test left 2 open:\n +the file 'left\.txt', opened by fs\.openSync.*\n +a watcher/,
      /The last operations on the test’s file system:\n.*made/,
      /The test’s files:\n[^]*made/,
      /heapfs\/vitest needs its plugin/,
      /Tests +5 failed \| 1 passed/,
    ],
  },
  {
    name: 'browser mode: the plugin in a project on Node',
    args: vitest('refused/vitest.config.mjs', '--mode', 'node'),
    fails: true,
    prints: [/The plugin heapfs\(\) is for browser mode/],
  },
  { name: 'on Node: Jest with jsdom keeps the build for Node', args: [...JEST, 'required'], prints: [/1 passed/] },
  {
    name: 'on Node: Jest with jsdom and ES modules keeps the build for Node',
    args: ['--experimental-vm-modules', ...JEST, 'imported'],
    prints: [/1 passed/],
  },
  {
    name: 'on Node: Vitest with jsdom or happy-dom keeps the build for Node',
    args: vitest('on-node/vitest.config.mjs'),
    prints: [/Tests +6 passed \(6\)/],
  },
  { name: 'size', args: ['bundled/size.mjs'], prints: [/heapfs: \d+ KB/, /memfs: \d+ KB/], shows: true },
];
