import { useFileSystem } from 'heapfs/vitest';

useFileSystem();
