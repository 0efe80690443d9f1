import tap from 'tap';
import suite from './suite.cjs';

tap.test('a suite for the real disk runs in memory', (t) => t.resolves(suite()));
