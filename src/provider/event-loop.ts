import * as timers from 'node:timers';

// Taken at load, because fake timers replace these later and real I/O does not wait for a fake clock.
export const { setImmediate, setTimeout, clearTimeout, setInterval, clearInterval } = timers;
export const nextTick = process.nextTick.bind(process);
