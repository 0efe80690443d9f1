import { createRequire } from 'node:module';
import * as runner from '../vitest/runner.mjs';

createRequire(import.meta.url)('./all.cjs')(runner);
