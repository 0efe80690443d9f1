import { realpathSync } from 'node:fs';

// This runs on Node, so it has the real disk.
export default ({ provide }) => provide('canary', realpathSync(process.env.HEAPFS_CANARY));
