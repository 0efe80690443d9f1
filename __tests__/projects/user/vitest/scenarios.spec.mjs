import { createRequire } from 'node:module';
import imports from '../scenarios/imports.mjs';
import * as runner from './runner.mjs';

createRequire(import.meta.url)('../scenarios/all.cjs')(runner);
imports(runner);
