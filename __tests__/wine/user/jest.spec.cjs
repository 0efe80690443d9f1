require('./fixtures.cjs')({ describe, test, ...require('heapfs/jest') });
