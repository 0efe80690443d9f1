import { Buffer } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { FileHandle } from 'node:fs/promises';
import { validateHeaderValue, type IncomingMessage, type OutgoingHttpHeaders, type ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { IOException } from '../../engine/errors/io-exceptions';
import { Files } from '../../engine/nio/index';
import { faceOf, type Path } from '../../engine/nio/path';
import { allowsRange, failedPrecondition } from './conditions';
import { formatHttpDate } from './http-date';
import { contentRange, parseRanges, type Range } from './ranges';
import { sendStatus } from './replies';
import { unlessAbsent } from './site';

const PIECE_LENGTH = 64 * 1024;

/** A part of the file, or bytes that go between such parts. */
type Part = Range | Buffer;

interface Plan {
  readonly status: 200 | 206;
  readonly headers: OutgoingHttpHeaders;
  readonly parts: readonly Part[];
}

/** Answers a GET or HEAD. All is read from one open file, so a file that is replaced meanwhile is sent whole. */
export async function sendFile(request: IncomingMessage, response: ServerResponse, path: Path): Promise<void> {
  // A pipelined reply waits for its turn. Until then it would not hear that the client has left, and keep the file open.
  if (response.socket === null) await once(response, 'socket');
  const file = await unlessAbsent(() => path.getFileSystem().fs.promises.open(String(path)));
  if (file === undefined) return sendStatus(response, 404);
  try {
    await sendOpenFile(request, response, file, contentTypeOf(path));
  } finally {
    await file.close();
  }
}

async function sendOpenFile(
  request: IncomingMessage,
  response: ServerResponse,
  file: FileHandle,
  type: string,
): Promise<void> {
  const { size, mtimeMs } = await file.stat();
  const now = Date.now();
  // RFC 9110, 8.8.2.1: no file is said to be modified after the date of the reply.
  const modified = Math.floor(Math.min(mtimeMs, now) / 1000) * 1000;
  const validators = { tag: `"${size}-${mtimeMs}"`, modified };
  const version = { Date: formatHttpDate(now), ETag: validators.tag, 'Last-Modified': formatHttpDate(modified) };
  const refusal = failedPrecondition(request.headers, validators);
  if (refusal) return sendStatus(response, refusal, version);

  const isGet = request.method === 'GET';
  const ranges =
    isGet && allowsRange(request.headers, validators, now - mtimeMs)
      ? parseRanges(request.headers.range, size)
      : undefined;
  if (ranges?.length === 0) return sendStatus(response, 416, { 'Content-Range': `bytes */${size}` });

  const { status, headers, parts } = plan(ranges, size, type);
  const length = lengthOfParts(parts);
  const body = readParts(file, isGet ? parts : []);
  // Before the status is sent, so that a file that cannot be read at all gets a proper error.
  const first = await body.next();
  response.writeHead(status, { ...version, ...headers, 'Accept-Ranges': 'bytes', 'Content-Length': length });
  if (!first.done) response.write(first.value);
  await pipeline(body, response);
}

function plan(ranges: readonly Range[] | undefined, size: number, type: string): Plan {
  const headers = { 'Content-Type': type };
  if (ranges === undefined) return { status: 200, headers, parts: [{ start: 0, end: size }] };
  if (ranges.length === 1) {
    return { status: 206, headers: { ...headers, 'Content-Range': contentRange(ranges[0]!, size) }, parts: ranges };
  }
  const boundary = randomUUID();
  const parts = ranges.flatMap((range) => [
    Buffer.from(`--${boundary}\r\nContent-Type: ${type}\r\nContent-Range: ${contentRange(range, size)}\r\n\r\n`),
    range,
    Buffer.from('\r\n'),
  ]);
  return {
    status: 206,
    headers: { 'Content-Type': `multipart/byteranges; boundary=${boundary}` },
    parts: [...parts, Buffer.from(`--${boundary}--\r\n`)],
  };
}

/** It closes the file before the last piece, so a client that has all may replace the file, also on Windows. */
async function* readParts(file: FileHandle, parts: readonly Part[]): AsyncGenerator<Buffer, void> {
  let left = lengthOfParts(parts);
  for (const part of parts) {
    for await (const piece of Buffer.isBuffer(part) ? [part] : readRange(file, part)) {
      left -= piece.length;
      if (left === 0) await file.close();
      yield piece;
    }
  }
}

async function* readRange(file: FileHandle, { start, end }: Range): AsyncGenerator<Buffer, void> {
  for (let position = start; position < end;) {
    const piece = Buffer.allocUnsafe(Math.min(PIECE_LENGTH, end - position));
    const { bytesRead } = await file.read(piece, 0, piece.length, position);
    if (bytesRead === 0) throw new IOException('The file became shorter while it was being sent.');
    position += bytesRead;
    yield piece.subarray(0, bytesRead);
  }
}

function lengthOfParts(parts: readonly Part[]): number {
  return parts.reduce((total, part) => total + (Buffer.isBuffer(part) ? part.length : part.end - part.start), 0);
}

/** It names a charset only if the file system knows one. */
function contentTypeOf(path: Path): string {
  const face = faceOf(path);
  const type = Files.probeContentType(path) ?? 'application/octet-stream';
  const charset = face.provider.charsetOf?.(face.locate(path));
  const fullType = charset === undefined || type.includes(';') ? type : `${type}; charset=${charset}`;
  validateHeaderValue('Content-Type', fullType);
  return fullType;
}
