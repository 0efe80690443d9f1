import type * as Fs from 'node:fs';
import type * as Readline from 'node:readline';
import type * as Stream from 'node:stream';
import type * as Web from 'node:stream/web';

export { EventEmitter } from 'node:events';

export type FileStreamName = 'ReadStream' | 'WriteStream';

/**
 * What the engine needs of `fs.ReadStream` and `fs.WriteStream`: a function that sets up its `this`, takes Node's
 * options, and does all its I/O through the callback functions of `options.fs`.
 */
export interface FileStreamBase {
  (this: Stream.Readable | Stream.Writable, path: unknown, options: unknown): void;
  readonly prototype: object;
}

/* eslint-disable @typescript-eslint/no-require-imports -- Few tests need these, and each takes milliseconds to load. */
export const loadWebStreams = (): typeof Web => require('node:stream/web') as typeof Web;
export const loadReadline = (): typeof Readline => require('node:readline') as typeof Readline;

/** Node's own class, even where a program or heapfs has put another in its place. */
export function loadFileStream(name: FileStreamName): FileStreamBase {
  // Jest may give a file system of ours: to `require` after `jest.mock`, and to its copy of `process` under an alias.
  const realProcess = process.getBuiltinModule?.('node:vm').runInThisContext('process') as NodeJS.Process | undefined;
  const fs = realProcess?.getBuiltinModule('node:fs') ?? (require('node:fs') as typeof Fs);
  const { Readable, Writable } = require('node:stream') as typeof Stream;
  const { prototype: parent } = name === 'ReadStream' ? Readable : Writable;
  // A replacement, such as that of graceful-fs, derives from Node's class or shares its prototype.
  let prototype: object = fs[name].prototype;
  while (Object.getPrototypeOf(prototype) !== parent) prototype = Object.getPrototypeOf(prototype) as object;
  return prototype.constructor as FileStreamBase;
}
