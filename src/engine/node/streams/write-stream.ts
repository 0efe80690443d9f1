import { Buffer } from '../../../runtime/bytes';
import { Writable } from '../../../runtime/streams';
import { checkBoolean } from '../arguments/checks';
import type { Context } from '../context';
import { codedError } from '../errors/coded-errors';
import { nextTick } from '../../../runtime/timers';
import {
  attach,
  CHANNEL,
  checkOffset,
  sharedMembers,
  type Done,
  type FileStream,
  type StreamCalls,
  type Transferred,
} from './file-stream';

/** How many writes in a row may write nothing before the stream gives up. */
const MAX_STALLS = 5;

export interface WriteStream extends FileStream, Writable {
  bytesWritten: number;
}

export function initializeWriteStream(
  stream: WriteStream,
  context: Context,
  fs: StreamCalls,
  path: unknown,
  given: unknown,
): void {
  const options = attach(stream, context, fs, path, given, 'w');
  const channel = stream[CHANNEL];
  const { write, writev } = channel.calls as Record<keyof StreamCalls, unknown>;
  if (write || !writev) channel.require('write');
  if (writev) channel.require('writev');
  if (options.autoDestroy) channel.require('close');
  stream.flush = checkBoolean(options.flush ?? false, 'options.flush');
  if (options.flush !== undefined && options.flush !== null) channel.require('fsync');
  // `Writable` makes do with either of the two.
  if (!write) Object.assign(stream, { _write: null });
  if (!writev) Object.assign(stream, { _writev: null });
  stream.pos = stream.start = checkOffset(options.start, 'start');
  stream.bytesWritten = 0;
  Reflect.apply(Writable, stream, [{ ...options, decodeStrings: true }]);
  // `attach` has checked the encoding.
  if (options.encoding) stream.setDefaultEncoding(options.encoding as BufferEncoding);
}

export const WRITE_STREAM_MEMBERS: PropertyDescriptorMap = {
  ...sharedMembers('WriteStream', '_writableState'),
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It becomes a method again.
  ...Object.getOwnPropertyDescriptors({ _write, _writev, close, destroySoon: Writable.prototype.end }),
};

function _write(this: WriteStream, chunk: Buffer, _encoding: unknown, done: Done): void {
  writeFully(this, 'write', [chunk], done);
}

function _writev(this: WriteStream, entries: { chunk: Buffer }[], done: Done): void {
  const chunks = entries.map(({ chunk }) => chunk);
  writeFully(this, 'writev', chunks, done);
}

function close(this: WriteStream, callback?: Done): void {
  if (callback && this.closed) return nextTick(callback);
  if (callback) this.on('close', callback);
  if (!this.autoClose) this.on('finish', () => this.destroy());
  this.end();
}

function writeFully(stream: WriteStream, call: 'write' | 'writev', chunks: Buffer[], done: Done): void {
  const channel = stream[CHANNEL];
  const size = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const start = stream.pos;
  let written = 0;
  let stalls = 0;

  const finish = (error?: Error): void => {
    const wasDestroyed = stream.destroyed;
    // The next write may begin inside `done`. A destroyed stream has none, and closes after this one has reported.
    if (!wasDestroyed) channel.end(error);
    done(error);
    if (wasDestroyed) channel.end(error);
  };
  const send = (rest: Buffer[]): void => {
    const at = start === undefined ? undefined : start + written;
    if (call === 'writev') channel.calls.writev(stream.fd, rest, at, onSent);
    else channel.calls.write(stream.fd, rest[0]!, 0, size - written, at, onSent);
  };
  const onSent: Transferred<unknown> = (error, count) => {
    if (error && error.code !== 'EAGAIN') return finish(error);
    if (stream.destroyed) {
      return finish(codedError(Error, 'ERR_STREAM_DESTROYED', `Cannot call ${call} after a stream was destroyed`));
    }
    const progress = error ? 0 : count;
    stream.bytesWritten += progress;
    written += progress;
    stalls = progress ? 0 : stalls + 1;
    if (stalls > MAX_STALLS) return finish(stalled());
    if (written < size) send([(chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks)).subarray(written)]);
    else finish();
  };

  channel.begin();
  send(chunks);
  if (stream.pos !== undefined) stream.pos += size;
}

/** Node builds this error without the details that its message has room for. */
function stalled(): Error {
  const message = 'A system error occurred: undefined returned undefined (undefined)';
  return Object.defineProperty(codedError(Error, 'ERR_SYSTEM_ERROR', message), 'name', { value: 'SystemError' });
}
