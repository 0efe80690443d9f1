import fs from 'node:fs';
import { withFileSystem } from 'heapfs/node-test';

withFileSystem({}, () => fs.writeFileSync(`${process.env.HEAPFS_CANARY}/a`, ''));
