import { expect, test } from 'vitest';

test('a new snapshot', () => expect('stored').toMatchFileSnapshot('../node_modules/.outputs/vitest.txt'));
