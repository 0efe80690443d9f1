import { useFileSystem } from 'heapfs/bun';

useFileSystem();
