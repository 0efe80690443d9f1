import { createRequire } from 'node:module';
import * as imported from 'imported-dependency';
import * as runner from '../node-test/runner.mjs';

createRequire(import.meta.url)('../scenarios/shown.cjs')(runner, imported);
