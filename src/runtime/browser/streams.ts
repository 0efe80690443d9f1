// The build gives `node:events` and `node:stream` to the libraries events and readable-stream.
import type { Readable } from 'node:stream';
import type { FileStreamName } from '../streams';
import { ReadStream, WriteStream } from './file-streams';
import { LineReader } from './line-reader';

export { EventEmitter } from 'node:events';

export const loadWebStreams = (): object => ({ ReadableStream });

export const loadReadline = (): object => ({
  createInterface: ({ input }: { input: Readable }) => new LineReader(input),
});

export const loadFileStream = (name: FileStreamName): object => (name === 'ReadStream' ? ReadStream : WriteStream);
