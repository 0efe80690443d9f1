import { Buffer } from '../../../runtime/bytes';
import { finished, Readable } from '../../../runtime/streams';
import { checkInteger } from '../arguments/checks';
import type { Context } from '../context';
import { outOfRange } from '../errors/coded-errors';
import {
  attach,
  CHANNEL,
  checkOffset,
  sharedMembers,
  type Done,
  type FileStream,
  type StreamCalls,
} from './file-stream';

const CHUNK_SIZE = 64 * 1024;

export interface ReadStream extends FileStream, Readable {
  /** The position of the last byte to read. */
  end: number;
  bytesRead: number;
  _readableState: { errored: Error | null; errorEmitted: boolean };
}

export function initializeReadStream(
  stream: ReadStream,
  context: Context,
  fs: StreamCalls,
  path: unknown,
  given: unknown,
): void {
  const options = attach(stream, context, fs, path, given, 'r');
  stream[CHANNEL].require('read');
  if (options.autoDestroy) stream[CHANNEL].require('close');
  const { end = Infinity, highWaterMark = CHUNK_SIZE } = options;
  const start = (stream.start = checkOffset(options.start, 'start'));
  stream.end = end === Infinity ? end : checkInteger(end, 'end', 0);
  if (start !== undefined && start > stream.end) throw outOfRange('start', `<= "end" (here: ${stream.end})`, start);
  stream.pos = start;
  stream.bytesRead = 0;
  Reflect.apply(Readable, stream, [{ ...options, highWaterMark }]);
}

export const READ_STREAM_MEMBERS: PropertyDescriptorMap = {
  ...sharedMembers('ReadStream', '_readableState'),
  ...Object.getOwnPropertyDescriptors({ _read, close }),
};

function _read(this: ReadStream, wanted: number): void {
  const length = Math.min(wanted, this.end + 1 - (this.pos ?? this.bytesRead));
  if (length <= 0) return void this.push(null);
  const channel = this[CHANNEL];
  channel.begin();
  channel.calls.read(this.fd, Buffer.allocUnsafeSlow(length), 0, length, this.pos, (error, count, buffer) => {
    channel.end(error);
    if (this.destroyed) return;
    if (error) return fail(this, error);
    if (!(count > 0)) return void this.push(null);
    this.bytesRead += count;
    if (this.pos !== undefined) this.pos += count;
    this.push(count === buffer.length ? buffer : shrink(buffer, count));
  });
}

function close(this: ReadStream, callback?: Done): void {
  if (typeof callback === 'function') finished(this, callback);
  this.destroy();
}

/** A copy, so that a short chunk does not keep a whole buffer alive. */
function shrink(buffer: Buffer, length: number): Buffer {
  const chunk = Buffer.allocUnsafeSlow(length);
  buffer.copy(chunk, 0, 0, length);
  return chunk;
}

/** Without `autoClose` the file stays open, and `Readable` has no public way to fail without being destroyed. */
function fail(stream: ReadStream, error: Error): void {
  if (stream.autoClose) return void stream.destroy(error);
  const state = stream._readableState;
  state.errored ??= error;
  if (state.errorEmitted) return;
  state.errorEmitted = true;
  stream.emit('error', error);
}
