require('./all.cjs')(require('../mocha/runner.cjs'), {
  ...require('./node.cjs'),
  load: (specifier) => import(specifier),
});
