import { test } from 'vitest';
import declare from './registered.cjs';

declare(test);
