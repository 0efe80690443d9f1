import fs, { readFileSync } from 'node:fs';
import { vol } from 'memfs';
import { beforeEach, expect, test, vi } from 'vitest';
import scenarios from './scenarios.cjs';

vi.mock('node:fs', () => import('memfs'));

scenarios({ test, beforeEach, vol, fs });

test('a named import', () => expect(readFileSync('in.txt', 'utf8')).toBe('text'));
