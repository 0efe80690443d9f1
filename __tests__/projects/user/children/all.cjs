/** Declares the tests of child processes, which are the same in every runner. */
module.exports = (runner, imported) => {
  require('./escapes.cjs')(runner, imported);
};
