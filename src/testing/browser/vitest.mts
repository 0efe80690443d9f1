// heapfs/vitest in a browser. Its types are those of the entry for Node.
import { runner } from './link.mjs';

export { matchers, snapshotSerializer } from '../matchers/matchers.js';
export const { describeEachPlatform, fileSystemFixture, useFileSystem, withFileSystem } = runner;
