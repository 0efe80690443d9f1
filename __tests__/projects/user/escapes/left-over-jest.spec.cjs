require('./left-over.cjs')(require('../jest/runner.cjs'));
