/* global Deno */
import assert from 'node:assert';
import imported, { pid } from 'node:process';
import imports from '../scenarios/imports.mjs';
import libraries from '../scenarios/libraries.cjs';
import runner from './runner.mjs';

imports(runner);

Deno.test('node:process keeps its other exports', () => assert.deepStrictEqual([pid, imported], [Deno.pid, process]));

libraries(runner);
