import { createRequire } from 'node:module';
import * as runner from '../vitest/runner.mjs';

const require = createRequire(import.meta.url);
const load = (specifier) => import(/* @vite-ignore */ specifier);

require('./all.cjs')(runner, { ...require('./node.cjs'), importsTypeScript: true, load });
