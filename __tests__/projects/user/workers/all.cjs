/** Declares the tests of workers, which are the same in every runner. */
module.exports = (runner, Imported) => {
  require('./escapes.cjs')(runner, Imported);
  require('./sharing.cjs')(runner);
};
