import { describe, test } from 'vitest';
import { useFileSystem } from 'heapfs/vitest';
import fixtures from './fixtures.cjs';

fixtures({ describe, test, useFileSystem });
