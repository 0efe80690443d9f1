import * as runner from '../node-test/runner.mjs';
import leftOver from './left-over.cjs';

leftOver(runner);
