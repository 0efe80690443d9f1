import * as imported from 'imported-dependency';
import shown from '../scenarios/shown.cjs';
import runner from './runner.cjs';

shown(runner, imported);
