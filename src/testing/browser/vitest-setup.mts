// The setup file that the plugin adds.
import { aroundAll, expect } from 'vitest';
import { matchers, snapshotSerializer } from '../matchers/matchers.js';
import { runner } from './link.mjs';

expect.extend(matchers);
expect.addSnapshotSerializer(snapshotSerializer);

// eslint-disable-next-line no-empty-pattern -- Vitest insists on a pattern in the place of the fixtures.
aroundAll((runFile, {}, file) => runner.aroundFile(file, runFile));
