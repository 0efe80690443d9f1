import { test } from 'node:test';
import declare from './imports.mjs';

declare(test);
