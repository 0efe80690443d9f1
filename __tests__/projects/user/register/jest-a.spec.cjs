test('file a has an overlay of its own', require('./suite.cjs'));
