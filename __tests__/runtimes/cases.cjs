const { installations } = require('../projects/installations.cjs');

const {
  chokidar,
  'fs-extra': fsExtra,
  glob,
  rimraf,
  typescript,
  '@types/node': nodeTypes,
} = installations.current.packages;

exports.PACKAGES = {
  ...{ bun: '1.5.0', deno: '2.9.6', 'bun-types': '1.4.5' },
  ...{ chokidar, 'fs-extra': fsExtra, glob, rimraf, typescript, '@types/node': nodeTypes },
};

const bun = (name, preloads, args, rest) => ({
  name: `Bun: ${name}`,
  program: 'bun',
  args: ['test', ...preloads.flatMap((each) => ['--preload', each]), ...args],
  prints: [/^ [1-9]\d* pass\n(?: 1 skip\n)? 0 fail/m],
  neverPrints: [/heapfs: /],
  ...rest,
});

const deno = (name, preload, args, rest) => ({
  name: `Deno: ${name}`,
  program: 'deno',
  args: ['test', '-A', '--no-lock', '--unstable-kv', ...(preload ? ['--preload', `npm:${preload}`] : []), ...args],
  prints: [/^ok \| [1-9]\d* passed.* 0 failed/m],
  neverPrints: [/heapfs: /],
  ...rest,
});

const failing = (...prints) => ({ fails: true, prints, neverPrints: [] });
/** One scenario starts a child process, which in Bun goes on to Bun.spawnSync. */
const CHILD_WARNS = { neverPrints: [/heapfs: (?!The child process 'echo host'|Bun\.spawnSync)/] };
const BUN = 'heapfs/bun/setup';
const DENO = 'heapfs/deno/setup';
const THREE_FILES = ['a', 'b', 'c'].map((name) => `./bun/file-${name}.spec.mjs`);
const MISTAKES = [
  /was called while the tests were being declared/,
  /The test’s files:[^]*shown\.txt/,
  /left .*open/,
  /useFileSystem\(\) was called while tests were running/,
];

exports.cases = [
  deno('Deno’s calls on both sides', DENO, ['--no-check', 'deno/sides.spec.mjs']),
  deno(
    'scenarios and conformance',
    DENO,
    ['--no-check', 'deno/scenarios.spec.mjs', 'deno/imports.spec.mjs'],
    CHILD_WARNS,
  ),
  deno('features', DENO, ['--no-check', 'deno/features.spec.mjs']),
  deno('types', DENO, ['deno/types.spec.ts']),
  deno(
    'mistakes',
    DENO,
    ['--no-check', 'deno/mistakes.mjs'],
    failing(
      ...MISTAKES,
      /heapfs: Deno\.Command’s outputSync\(\) uses the real disk.*\n +at .*mistakes\.mjs/,
      /fails => \.\/deno\/mistakes\.mjs:10/,
      /1 passed \| 3 failed/,
    ),
  ),
  deno('no preload', undefined, ['--no-check', 'deno/imports.spec.mjs'], failing(/--preload npm:heapfs\/deno\/setup/)),
  deno(
    'register',
    'heapfs/register',
    ['--no-check', '--filter=none', 'deno/sides.spec.mjs'],
    failing(/register works only in Node.*deno\/setup/),
  ),

  bun('Bun’s calls on both sides', [BUN], ['./bun/sides.spec.mjs']),
  bun('scenarios and conformance', [BUN], ['./bun/scenarios.spec.mjs'], CHILD_WARNS),
  bun('features', [BUN], ['./bun/features.spec.mjs']),
  ...[[], ['--isolate'], ['--parallel=2'], ['--rerun-each=2'], ['--concurrent']].map((flags) =>
    bun(`three files ${flags}`.trim(), [BUN], [...flags, ...THREE_FILES]),
  ),
  bun(
    'mistakes',
    [BUN],
    ['./bun/mistakes.mjs'],
    failing(...MISTAKES, /heapfs: Bun\.spawnSync\(\) uses the real disk.*\n +at .*mistakes\.mjs/, /2 pass\n 5 fail/),
  ),
  bun(
    'broken hooks',
    [BUN],
    ['./bun/broken-hooks.mjs', THREE_FILES[1]],
    failing(/cannot tell which tests/, /\(pass\) file b keeps/),
  ),
  bun('no preload', [], THREE_FILES, failing(/--preload heapfs\/bun\/setup/)),
  bun('Node’s entries', ['heapfs/node-test/setup'], ['./bun/other-entry.mjs'], failing(/--preload heapfs\/bun\/setup/)),
  bun('useFileSystem in a preload', [BUN, './bun/in-preload.mjs'], THREE_FILES, failing(/not in a preload/)),
  bun('register', ['heapfs/register'], THREE_FILES, failing(/register works only in Node.*bun\/setup/)),
  bun('types', [], [], {
    args: [
      'node_modules/typescript/lib/tsc.js',
      '--noEmit',
      '--strict',
      '--skipLibCheck',
      '--types',
      'bun-types',
    ].concat(['--module', 'preserve', 'bun/types.ts']),
    prints: [],
  }),

  ...['unix', 'osx', 'windows'].flatMap((platform) => {
    const shown = { env: { HEAPFS_PLATFORM: platform } };
    return [
      bun(`${platform} from load on`, [`${BUN}/${platform}`], ['./bun/shown.mjs'], shown),
      deno(`${platform} from load on`, `${DENO}/${platform}`, ['--no-check', 'deno/shown.mjs'], shown),
    ];
  }),
];
