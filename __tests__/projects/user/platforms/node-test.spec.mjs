import { createRequire } from 'node:module';
import * as runner from '../node-test/runner.mjs';

createRequire(import.meta.url)('./all.cjs')(runner);
