import { test } from 'vitest';
import suite from './suite.cjs';

test('a suite for the real disk runs in memory', suite);
