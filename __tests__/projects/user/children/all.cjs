/** Declares the tests of child processes, which are the same in every runner. */
module.exports = (runner, imported) => {
  require('./escapes.cjs')(runner, imported);
  require('./following.cjs')(runner);
  require('./programs.cjs')(runner);
  require('./left-running.cjs')(runner);
};
