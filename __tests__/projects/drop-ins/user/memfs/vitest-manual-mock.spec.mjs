import fs from 'fs';
import { vol } from 'heapfs/memfs';
import { beforeEach, test, vi } from 'vitest';
import scenarios from './scenarios.cjs';

vi.mock('fs');

scenarios({ test, beforeEach, vol, fs });
