import { Buffer, bufferLimits } from '../../../runtime/bytes';
import { allocate, tooLarge } from '../bytes';
import { inputMode, READING } from '../channels/open-mode';
import { OpenedFile } from '../channels/opened-file';
import { closeAfter } from '../closing';
import type { Charset, OpenOption } from '../constants';
import type { Path } from '../path';
import { BufferedReader } from '../streams/buffered-reader';
import { InputStream } from '../streams/input-stream';
import { END, LazyStream } from '../streams/lazy-stream';
import { readRest } from '../streams/read-rest';
import { codecFor } from '../text/charsets';
import { Decoder } from '../text/coding';

/**
 * The whole content of a file of less than 2 GiB.
 * @throws `NoSuchFileException` if the file does not exist.
 * @example
 * disk.load({ 'a.txt': 'text' });
 * assert.equal(Files.readAllBytes(disk.getPath('a.txt')).length, 4);
 */
export function readAllBytes(path: Path): Uint8Array {
  const file = OpenedFile.open(path, READING);
  return closeAfter(file, () => readRest(file, file.stat().size, Infinity, allocate));
}

/**
 * The whole text of a file, by default from UTF-8. Malformed bytes are a `MalformedInputException`.
 * @throws `NoSuchFileException` if the file does not exist.
 * @example
 * disk.load({ 'a.txt': 'text' });
 * assert.equal(Files.readString(disk.getPath('a.txt')), 'text');
 */
export function readString(path: Path, charset?: Charset): string {
  const decoder = new Decoder(codecFor(path, charset), path);
  const file = OpenedFile.open(path, READING);
  return closeAfter(file, () => decoder.decode(file.borrow() ?? bytesOfText(file), true));
}

function bytesOfText(file: OpenedFile): Buffer {
  const { size } = file.stat();
  if (size > bufferLimits.MAX_STRING_LENGTH) throw tooLarge(file.path.toString(), bufferLimits.MAX_STRING_LENGTH);
  return readRest(file, size, Infinity, (length) => Buffer.allocUnsafe(length));
}

/**
 * All lines of a file, without their endings: `\n`, `\r\n` or `\r`.
 * @throws `NoSuchFileException` if the file does not exist.
 * @example
 * disk.load({ 'a.txt': 'one\r\ntwo\n' });
 * assert.deepEqual(Files.readAllLines(disk.getPath('a.txt')), ['one', 'two']);
 */
export function readAllLines(path: Path, charset?: Charset): string[] {
  const all = readString(path, charset).split(/\r\n?|\n/);
  if (all.at(-1) === '') all.pop();
  return all;
}

/** The lines of a file, read as they are asked for. The file is open until the stream ends or is closed. */
export function lines(path: Path, charset?: Charset): LazyStream<string> {
  const reader = newBufferedReader(path, charset);
  return new LazyStream(
    () => reader.readLine() ?? END,
    () => reader.close(),
  );
}

/** Opens a file to read its text, by default from UTF-8. */
export function newBufferedReader(path: Path, charset?: Charset): BufferedReader {
  const codec = codecFor(path, charset);
  return new BufferedReader(OpenedFile.open(path, READING).closeWithFileSystem(), codec);
}

/** Opens a file to read its bytes. */
export function newInputStream(path: Path, ...options: OpenOption[]): InputStream {
  return new InputStream(OpenedFile.open(path, inputMode(options)).closeWithFileSystem());
}
