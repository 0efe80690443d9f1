import type * as Readline from 'node:readline';
import type * as Web from 'node:stream/web';

export { EventEmitter } from 'node:events';
export { finished, Readable, Writable } from 'node:stream';

/* eslint-disable @typescript-eslint/no-require-imports -- Few tests need these, and each takes milliseconds to load. */
export const loadWebStreams = (): typeof Web => require('node:stream/web') as typeof Web;
export const loadReadline = (): typeof Readline => require('node:readline') as typeof Readline;
