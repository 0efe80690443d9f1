import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import * as runner from '../node-test/runner.mjs';

createRequire(import.meta.url)('./all.cjs')(runner, Worker);
