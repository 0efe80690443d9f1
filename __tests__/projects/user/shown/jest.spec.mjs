import * as imported from 'imported-dependency';
import runner from '../jest/runner.cjs';
import shown from '../scenarios/shown.cjs';

shown(runner, imported);
