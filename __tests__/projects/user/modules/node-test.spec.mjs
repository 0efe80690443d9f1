import * as runner from '../node-test/runner.mjs';
import declare from './all.cjs';
import abilities from './node.cjs';

declare(runner, { ...abilities, load: (specifier) => import(specifier) });
