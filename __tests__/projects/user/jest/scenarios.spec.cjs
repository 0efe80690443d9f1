require('../scenarios/all.cjs')(require('./runner.cjs'));
