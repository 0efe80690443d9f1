// heapfs loads inside the factory, where `require('fs')` would go round in a circle.
jest.mock('fs', () => require('heapfs/memfs').fs);
jest.mock('node:fs', () => require('heapfs/memfs').fs, { virtual: true });

const fs = require('fs');
const { vol } = require('heapfs/memfs');

require('./scenarios.cjs')({ test, beforeEach, vol, fs });
