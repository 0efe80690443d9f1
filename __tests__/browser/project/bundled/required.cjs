exports.Path = require('heapfs').Path;
