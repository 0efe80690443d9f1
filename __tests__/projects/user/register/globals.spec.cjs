globalThis.it('a suite for the real disk runs in memory', require('./suite.cjs'));
