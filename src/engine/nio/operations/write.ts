import { isIterable } from '../../config/attribute-values';
import { illegalArgument, requireString } from '../../errors/illegal-argument';
import { isBytes } from '../bytes';
import { outputMode, type OpenMode } from '../channels/open-mode';
import { OpenedFile } from '../channels/opened-file';
import { closeAfter } from '../closing';
import type { Charset, OpenOption } from '../constants';
import { isOption } from '../options';
import type { Path } from '../path';
import { BufferedWriter } from '../streams/buffered-writer';
import { OutputStream } from '../streams/output-stream';
import { codecFor } from '../text/charsets';
import { Encoder, type Codec } from '../text/coding';

/** Open options, which a charset may precede. */
export type TextOptions = OpenOption[] | [charset: Charset, ...options: OpenOption[]];

/**
 * Writes bytes. With no options, it creates the file or replaces its content.
 * @throws `NoSuchFileException` if its directory does not exist.
 * @example
 * assert.equal(Files.size(Files.write(disk.getPath('a.bin'), Uint8Array.of(1, 2, 3))), 3);
 */
export function write(path: Path, bytes: Uint8Array, ...options: OpenOption[]): Path;
/** Writes lines, and after each the line ending of the file system's platform. */
export function write(path: Path, lines: Iterable<string> & object, ...options: TextOptions): Path;
export function write(path: Path, content: Uint8Array | Iterable<string>, ...options: TextOptions): Path {
  if (isBytes(content)) return writeBytes(path, content, outputMode(options));
  if (!isIterable(content) || ArrayBuffer.isView(content)) {
    throw illegalArgument('The content', 'a Uint8Array or an iterable of lines (writeString takes a string)', content);
  }
  const requireLine = (line: unknown): string => requireString('Each line', line);
  // An array can be checked before the file is touched.
  if (Array.isArray(content)) content.forEach(requireLine);
  const writer = newBufferedWriter(path, ...options);
  closeAfter(writer, () => {
    for (const line of content) writer.append(requireLine(line)).newLine();
  });
  return path;
}

/**
 * Writes text, by default as UTF-8. Text that the charset cannot hold is an error, and leaves the file as it was.
 * @throws `NoSuchFileException` if its directory does not exist.
 * @example
 * const log = Files.writeString(disk.getPath('app.log'), 'one');
 * Files.writeString(log, ', two', StandardOpenOption.APPEND);
 * assert.equal(Files.readString(log), 'one, two');
 */
export function writeString(path: Path, text: string, ...options: TextOptions): Path {
  requireString('The text', text);
  const { codec, mode } = parseTextOptions(path, options);
  return writeBytes(path, new Encoder(codec, path).encode(text, true), mode);
}

/** Opens a file to write text, by default as UTF-8. With no options, it creates the file or empties it. */
export function newBufferedWriter(path: Path, ...options: TextOptions): BufferedWriter {
  const { codec, mode } = parseTextOptions(path, options);
  return new BufferedWriter(OpenedFile.open(path, mode).closeWithFileSystem(), codec);
}

/** Opens a file to write bytes. With no options, it creates the file or empties it. */
export function newOutputStream(path: Path, ...options: OpenOption[]): OutputStream {
  return new OutputStream(OpenedFile.open(path, outputMode(options)).closeWithFileSystem());
}

function writeBytes(path: Path, bytes: Uint8Array, mode: OpenMode): Path {
  const file = OpenedFile.open(path, mode);
  closeAfter(file, () => bytes.length > 0 && file.writeAll(bytes));
  return path;
}

function parseTextOptions(path: Path, options: TextOptions): { codec: Codec; mode: OpenMode } {
  if (options.length === 0 || isOption(options[0]))
    return { codec: codecFor(path, undefined), mode: outputMode(options) };
  return { codec: codecFor(path, options[0]), mode: outputMode(options.slice(1)) };
}
