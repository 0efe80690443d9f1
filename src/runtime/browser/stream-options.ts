// Checks the arguments of a file stream. The errors have the classes and codes of Node's, in words of their own.
import { Buffer } from './bytes';
import { inspect, types } from './values';

export type Done = (error?: NodeJS.ErrnoException | null, result?: number) => void;

/** The callback functions of `fs` that a stream calls. */
export type StreamCalls = Record<
  'open' | 'close' | 'read' | 'write' | 'fsync',
  (...args: [...unknown[], Done]) => void
>;

export interface StreamOptions {
  readonly fs: StreamCalls;
  readonly fd?: number | null;
  readonly flags?: string | number;
  readonly mode?: number;
  readonly start?: number;
  readonly end?: number;
  readonly flush?: boolean | null;
  readonly autoClose?: boolean;
  readonly encoding?: BufferEncoding;
  readonly highWaterMark?: number;
}

function refuse(code: string, name: string, allowed: string, value: unknown): never {
  const Kind = code === 'ERR_OUT_OF_RANGE' ? RangeError : TypeError;
  throw Object.assign(new Kind(`"${name}" must be ${allowed}. Received ${inspect(value, { depth: 0 })}`), { code });
}

function checkInteger(name: string, value: unknown, most: number): void {
  if (typeof value !== 'number') refuse('ERR_INVALID_ARG_TYPE', name, 'a number', value);
  if (!Number.isInteger(value) || value < 0 || value > most)
    refuse('ERR_OUT_OF_RANGE', name, `an integer from 0 to ${most}`, value);
}

export function checkStreamArguments(transfer: 'read' | 'write', path: unknown, given: unknown): StreamOptions {
  if (typeof given !== 'object') refuse('ERR_INVALID_ARG_TYPE', 'options', 'a string or an object', given);
  // The rest of this function checks that.
  const options = given as StreamOptions;
  const { fs, fd = null, start, end = Infinity, flush, encoding, autoClose } = options;
  if (encoding && !Buffer.isEncoding(encoding))
    refuse('ERR_INVALID_ARG_VALUE', 'encoding', 'the name of an encoding', encoding);

  if (fd !== null) checkInteger('fd', fd, 2 ** 31 - 1);
  else if (typeof path !== 'string' && !types.isUint8Array(path))
    refuse('ERR_INVALID_ARG_TYPE', 'path', 'a string, a Buffer or a URL', path);
  else if (Buffer.from(path as string).includes(0)) refuse('ERR_INVALID_ARG_VALUE', 'path', 'without null bytes', path);

  if (start !== undefined) checkInteger('start', start, Number.MAX_SAFE_INTEGER);
  if (transfer === 'read' && end !== Infinity) {
    checkInteger('end', end, Number.MAX_SAFE_INTEGER);
    if (start !== undefined) checkInteger('start', start, end);
  }
  if (transfer === 'write' && typeof (flush ?? false) !== 'boolean')
    refuse('ERR_INVALID_ARG_TYPE', 'options.flush', 'a boolean', flush);

  const needed = {
    open: fd === null,
    [transfer]: true,
    close: autoClose !== false,
    fsync: transfer === 'write' && flush,
  };
  for (const [name, isNeeded] of Object.entries(needed)) {
    const call: unknown = Reflect.get(fs, name);
    if (isNeeded && typeof call !== 'function')
      refuse('ERR_INVALID_ARG_TYPE', `options.fs.${name}`, 'a function', call);
  }
  return options;
}
