import heapfs, { Configuration } from 'heapfs';
import { useFileSystem } from 'heapfs/jest';
import memfs from 'heapfs/memfs';
import * as provider from 'heapfs/provider';
import check from './check.cjs';

const disk = useFileSystem({ configuration: Configuration.windows() });

test('one copy, for Node', () => check({ expect, disk, heapfs, memfs, provider }));
