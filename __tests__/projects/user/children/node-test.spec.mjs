import { execSync } from 'node:child_process';
import { createRequire } from 'node:module';
import * as runner from '../node-test/runner.mjs';

createRequire(import.meta.url)('./all.cjs')(runner, { 'an imported execSync': (command) => execSync(command) });
