import type * as Timers from 'node:timers';

// Taken at load, because fake timers replace these later and real I/O does not wait for a fake clock.
// eslint-disable-next-line @typescript-eslint/no-require-imports -- A namespace import would need the bundler's helpers.
const timers = require('node:timers') as typeof Timers;
export const { setImmediate, setTimeout, clearTimeout, setInterval, clearInterval } = timers;
export const nextTick = process.nextTick.bind(process);

// Tests replace these two as well, and Node's own results are not made with the replacements.
export const { Date: NativeDate, Promise: NativePromise } = globalThis;
