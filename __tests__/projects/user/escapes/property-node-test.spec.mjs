import * as imported from 'node:fs';
import * as runner from '../node-test/runner.mjs';
import property from './property.cjs';

property(runner, { import: () => imported });
