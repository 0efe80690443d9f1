const scenarios = ['required', 'imported', 'project', 'escapes'].map((name) => require(`./${name}.cjs`));

/**
 * Declares the tests that are the same in every runner.
 * @param abilities `load` is the test file's own `import()`, if it has one. The others say what the runner takes.
 */
module.exports = (runner, abilities) => {
  scenarios.forEach((declare) => declare(runner, abilities));
  if (process.env.HEAPFS_WITH_TOOLS) require('./tools.cjs')(runner, abilities);
};
