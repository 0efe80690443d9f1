// All of these are linked before the first of them runs, so this file has the real modules.
import 'heapfs/node-test/setup';
import fs from 'node:fs';
import { Configuration } from 'heapfs';
import { withFileSystem } from 'heapfs/node-test';

const canary = process.env.HEAPFS_CANARY;
withFileSystem({ files: { [canary]: {} } }, (disk) => {
  fs.writeFileSync(`${canary}/a`, '');
  console.log(`in memory: ${disk.fs.readdirSync(canary)}`);
});
withFileSystem({ configuration: Configuration.windows() }, () => {});
