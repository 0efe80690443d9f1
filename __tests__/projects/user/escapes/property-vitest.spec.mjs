import * as imported from 'node:fs';
import * as runner from '../vitest/runner.mjs';
import property from './property.cjs';

property(runner, { import: () => imported });
