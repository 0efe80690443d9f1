import mistakes from '../scenarios/mistakes.cjs';
import * as runner from '../vitest/runner.mjs';

mistakes(runner);
