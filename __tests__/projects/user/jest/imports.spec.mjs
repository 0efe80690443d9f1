import { useFileSystem } from 'heapfs/jest';
import imports from '../scenarios/imports.mjs';

imports({ describe, test, useFileSystem });
