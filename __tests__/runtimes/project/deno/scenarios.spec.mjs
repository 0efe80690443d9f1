/* global Deno */
import eachPlatform from '../scenarios/each-platform.cjs';
import conformance from '../shared/conformance.mjs';
import options from '../shared/options.mjs';
import runner from './runner.mjs';

eachPlatform(runner);
conformance(runner.test);
options({ ...runner, read: Deno.readTextFile, write: Deno.writeTextFile });
