require('../escapes/property.cjs')(require('./runner.cjs'));
