require('./all.cjs')(require('../jest/runner.cjs'));
