// Plays random sequences of calls on heapfs and on a real temporary directory, and stops at the first difference.
//   npm run fuzz -- --sequences 100000 --seed 1
// `--facade` makes the calls through the `node:fs` of a fixture, and not through `disk.fs`.
// `--users` changes user between calls, and needs root. Without it, root is given up before the first call.
require('../../../support/register-typescript.cjs').requireBundled(require.resolve('./fuzz.ts'));
