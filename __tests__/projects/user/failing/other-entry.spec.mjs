import { useFileSystem } from 'heapfs/node-test';

useFileSystem();
