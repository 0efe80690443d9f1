import * as runner from '../vitest/runner.mjs';
import leftOver from './left-over.cjs';

leftOver(runner);
