import test from 'ava';
import suite from './suite.cjs';

test('a suite for the real disk runs in memory', (t) => t.notThrowsAsync(suite));
