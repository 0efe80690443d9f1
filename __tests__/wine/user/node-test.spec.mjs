import { describe, test } from 'node:test';
import { useFileSystem } from 'heapfs/node-test';
import fixtures from './fixtures.cjs';

fixtures({ describe, test, useFileSystem });
