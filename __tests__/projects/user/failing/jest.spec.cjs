require('../scenarios/mistakes.cjs')(require('../jest/runner.cjs'));
