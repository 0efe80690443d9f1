module.exports = require('heapfs/memfs');
