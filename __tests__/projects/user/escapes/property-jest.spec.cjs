require('./property.cjs')(require('../jest/runner.cjs'), { requireActual: () => jest.requireActual('fs') });
