import { test } from 'node:test';
import declare from './registered.cjs';

declare(test);
