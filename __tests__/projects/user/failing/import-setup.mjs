// All three are linked before the first of them runs.
import 'heapfs/node-test/setup';
import fs from 'node:fs';
import { withFileSystem } from 'heapfs/node-test';

withFileSystem({}, () => fs.writeFileSync(`${process.env.HEAPFS_CANARY}/a`, ''));
