/* global Bun */
import all from '../scenarios/all.cjs';
import imports from '../scenarios/imports.mjs';
import conformance from '../shared/conformance.mjs';
import options from '../shared/options.mjs';
import runner from './runner.cjs';

// Bun's fs.promises has functions that Node's lacks. features.spec.mjs tests those.
all({
  ...runner,
  test: (title, body) => runner.test.skipIf(title.startsWith('every function of this Node'))(title, body),
});
imports(runner);
conformance(runner.test);
options({ ...runner, read: (path) => Bun.file(path).text(), write: Bun.write });
