import all from '../scenarios/all.cjs';
import imports from '../scenarios/imports.mjs';
import runner from './runner.cjs';

all(runner);
imports(runner);
