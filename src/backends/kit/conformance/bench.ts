import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { Failure } from '../../../engine/errors/failure';
import {
  openOptions,
  type Attributes,
  type OpenFile,
  type OpenOptions,
  type Provider,
} from '../../../engine/provider/provider';

/** What every check starts with: text by path, and `null` for an empty directory. */
export const CONFORMANCE_FILES: Readonly<Record<string, string | null>> = Object.freeze({
  'digits.txt': '0123456789',
  'empty.txt': '',
  'folder/inner.txt': 'inner',
  vacant: null,
});

export const REPLACE = { write: true, create: true, truncate: true };

/**
 * A provider and a directory in it, with the steps that checks share. Names are relative, and separated by `/`.
 * @internal
 */
export class Bench {
  readonly #opened: OpenFile[] = [];
  readonly #directory: string;

  constructor(
    readonly provider: Provider,
    directory: string,
  ) {
    this.#directory = directory;
  }

  path(name: string): string {
    const { pathType } = this.provider.configuration;
    return name === '' ? this.#directory : pathType.childOf(this.#directory, name.replaceAll('/', pathType.separator));
  }

  /** The result, which must not be a failure. */
  ok<T>(result: T | Failure): T {
    if (result instanceof Failure) assert.fail(`Expected success, but got Failure.${result.reason}.`);
    return result;
  }

  /** The result must be one of these failures, or one that has the same code on this platform. */
  refused(result: unknown, syscall: string, ...expected: Failure[]): void {
    const wanted = expected.map(({ reason }) => `Failure.${reason}`).join(' or ');
    if (!(result instanceof Failure)) assert.fail(`Expected ${syscall} to give ${wanted}, but it succeeded.`);
    const codeOf = (failure: Failure): string => this.provider.platform.errors.codeOf(syscall, failure);
    const fits = expected.some((failure) => codeOf(failure) === codeOf(result));
    assert.ok(fits, `Expected ${syscall} to give ${wanted}, but got Failure.${result.reason}.`);
  }

  tryOpen(name: string, options: Partial<OpenOptions>): OpenFile | Failure {
    const file = this.provider.open(this.path(name), openOptions(options), 0o666);
    if (!(file instanceof Failure)) this.#opened.push(file);
    return file;
  }

  open(name: string, options: Partial<OpenOptions>): OpenFile {
    return this.ok(this.tryOpen(name, options));
  }

  /** Opens and closes. A store that sends a file when it is closed may refuse it only then. */
  tryCreate(name: string, options: Partial<OpenOptions>): Failure | undefined {
    const file = this.tryOpen(name, options);
    return file instanceof Failure ? file : file.close();
  }

  stat(name: string, follow = true): Attributes {
    return this.ok(this.provider.stat(this.path(name), follow));
  }

  isMissing(name: string): void {
    this.refused(this.provider.stat(this.path(name), false), 'stat', Failure.notFound);
  }

  /** Sorted. */
  names(name = ''): string[] {
    return Array.from(this.ok(this.provider.list(this.path(name))), (entry) => entry.name).sort();
  }

  /** Reads until it has `length` bytes or meets the end. */
  take(file: OpenFile, length: number, position: number | null = null): Buffer {
    const bytes = Buffer.alloc(length);
    let done = 0;
    while (done < length) {
      const count = this.ok(file.read(bytes.subarray(done), position === null ? null : position + done));
      if (count === 0) break;
      done += count;
    }
    return bytes.subarray(0, done);
  }

  put(file: OpenFile, content: string | Uint8Array, position: number | null = null): void {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    for (let done = 0; done < bytes.length;) {
      const count = this.ok(file.write(bytes.subarray(done), position === null ? null : position + done));
      assert.ok(count > 0, 'A write must take at least one byte, or fail.');
      done += count;
    }
  }

  readBytes(name: string): Buffer {
    const file = this.open(name, { read: true });
    const { size } = this.stat(name);
    const bytes = this.take(file, size + 1);
    this.ok(file.close());
    assert.equal(bytes.length, size, `${name} must hold as many bytes as stat says.`);
    return bytes;
  }

  read(name: string): string {
    return this.readBytes(name).toString();
  }

  write(name: string, content: string | Uint8Array, options: Partial<OpenOptions> = REPLACE): void {
    const file = this.open(name, options);
    this.put(file, content);
    this.ok(file.close());
  }

  createFiles(): void {
    for (const name of ['folder', 'vacant']) this.ok(this.provider.createDirectory(this.path(name), 0o777));
    for (const [name, text] of Object.entries(CONFORMANCE_FILES)) if (text !== null) this.write(name, text);
  }

  closeAll(): void {
    for (const file of this.#opened) file.close();
  }
}
