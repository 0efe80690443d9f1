require('./pools.cjs')(require('../jest/runner.cjs'));
