const fs = require('fs');
const { vol } = require('heapfs/memfs');

require('./scenarios.cjs')({ test, beforeEach, vol, fs });
