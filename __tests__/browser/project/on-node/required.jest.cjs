const heapfs = require('heapfs');
const { useFileSystem } = require('heapfs/jest');
const memfs = require('heapfs/memfs');
const provider = require('heapfs/provider');
const check = require('./check.cjs');

const disk = useFileSystem({ configuration: heapfs.Configuration.windows() });

test('one copy, for Node', () => check({ expect, disk, heapfs, memfs, provider }));
