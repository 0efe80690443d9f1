// What runs under Wine. Jest 29 and the WebAssembly builds of Rollup and esbuild ask it to load no native addon.
exports.manifest = (tarball) => ({
  private: true,
  devDependencies: { heapfs: `file:${tarball}`, jest: '29.7.0', vitest: '3.2.7', vite: '7.3.8' },
  overrides: { rollup: 'npm:@rollup/wasm-node@4', esbuild: 'npm:esbuild-wasm@0.28.2' },
});

const nodeTest = (setup, file) => ({
  args: [...setup.flatMap((entry) => ['--import', entry]), '--test-reporter=spec', file],
  prints: /pass ([1-9]\d*)/,
});

const jest = (setupFilesAfterEnv, file) => ({
  args: [
    'node_modules/jest/bin/jest.js',
    '--runInBand',
    `--config=${JSON.stringify({ setupFilesAfterEnv, testRegex: file, transform: {} })}`,
  ],
  prints: /Tests: +(\d+) passed/,
});

const vitest = (setupFiles, file) => ({
  args: ['node_modules/vitest/vitest.mjs', 'run', '--configLoader=native'],
  env: { HEAPFS_VITEST: JSON.stringify({ setupFiles, include: [file], pool: 'threads', globals: true }) },
  prints: /Tests +(\d+) passed/,
});

const showing = (platform, each) => ({ ...each, env: { ...each.env, HEAPFS_PLATFORM: platform } });

exports.cases = [
  ['D', 'Vitest, fixtures', vitest(['heapfs/vitest/setup'], 'vitest.spec.mjs')],
  ['D', 'Vitest, register', vitest(['heapfs/register'], 'register.spec.cjs')],
  ['D', 'Jest, fixtures', jest(['heapfs/jest/setup'], 'jest.spec.cjs')],
  ['D', 'Jest, register', jest(['heapfs/register'], 'register.spec.cjs')],
  ['D', 'Jest, drop-ins', jest([], 'drop-ins.spec.cjs')],
  ['D', 'Jest shows Linux', showing('linux', jest(['heapfs/jest/setup/unix'], 'shown.spec.cjs'))],
  ...['C', 'D'].flatMap((drive) => [
    [drive, 'node:test, fixtures', nodeTest(['heapfs/node-test/setup'], 'node-test.spec.mjs')],
    [drive, 'node:test, register', nodeTest(['heapfs/register'], 'register.spec.cjs')],
  ]),
  ['D', 'node:test, the real disk', nodeTest([], 'host.spec.cjs')],
  ['D', 'node:test, drop-ins', nodeTest([], 'drop-ins.spec.cjs')],
  ...Object.entries({ unix: 'linux', osx: 'darwin', windows: 'win32' }).flatMap(([entry, platform]) => {
    const setup = `heapfs/node-test/setup/${entry}`;
    return [
      ['D', `node:test shows ${platform}`, showing(platform, nodeTest([setup], 'shown.spec.cjs'))],
      [
        'D',
        `node:test shows ${platform}, register`,
        showing(platform, nodeTest([setup, 'heapfs/register'], 'register.spec.cjs')),
      ],
    ];
  }),
].map(([drive, title, command]) => ({ name: `${title}, on ${drive}:`, drive, ...command }));
