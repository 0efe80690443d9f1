require('../scenarios/shown.cjs')(require('../jest/runner.cjs'));
