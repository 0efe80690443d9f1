import mistakes from '../scenarios/mistakes.cjs';
import * as runner from '../node-test/runner.mjs';

mistakes(runner);
