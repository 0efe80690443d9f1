test('file b has an overlay of its own', require('./suite.cjs'));
