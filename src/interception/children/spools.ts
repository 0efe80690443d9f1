// A child cannot use a descriptor of a file in memory, so it gets one of a real file that has no name.
import { Buffer } from 'node:buffer';
import { realSystem } from '../../backends/host/real-system';
import { Failure } from '../../engine/errors/failure';
import type { OpenFile } from '../../engine/provider/provider';
import { FIRST_OF_TESTS, isMemoryDescriptor } from '../real-disk';
import { takers, type Target } from '../target';

const CHUNK_SIZE = 256 * 1024;
const NOTHING = new Uint8Array(0);

/** How many children have each file, and whether the test has closed it meanwhile. */
const holds = new WeakMap<OpenFile, { count: number; isClosed: boolean; readonly close: OpenFile['close'] }>();

/** The descriptor that an entry of `stdio` is or has, if that is of a file in memory. */
export function memoryDescriptorOf(entry: unknown): number | undefined {
  const descriptor = (entry as { fd?: unknown } | null | undefined)?.fd ?? entry;
  return isMemoryDescriptor(descriptor) ? (descriptor as number) : undefined;
}

/** Stands between one child and one open file in memory. */
export class Spool {
  /** For the child. */
  readonly descriptor: number;
  readonly #file: OpenFile;
  readonly #isOutput: boolean;
  /** How many bytes have passed through. */
  #length = 0;

  /** @param directory A private one. */
  constructor(file: OpenFile, isOutput: boolean, directory: string) {
    const { fs, path } = realSystem();
    const name = path.join(directory, '.spool');
    this.#file = file;
    this.#isOutput = isOutput;
    this.descriptor = fs.openSync(name, isOutput ? 'ax+' : 'wx+', 0o600);
    fs.unlinkSync(name);
    hold(file);
    const chunk = Buffer.allocUnsafe(isOutput ? 0 : CHUNK_SIZE);
    while (!isOutput) {
      const count = file.read(chunk, file.position + this.#length);
      if (count instanceof Failure || count === 0) break;
      this.#length += fs.writeSync(this.descriptor, chunk, 0, count, this.#length);
    }
  }

  /**
   * A `stdio` with real descriptors. One that is not open stays, for Node to refuse.
   * @param spools Gets those that were made.
   */
  static replaceIn(stdio: unknown, target: Target, directory: string, spools: Spool[]): unknown {
    if (!Array.isArray(stdio)) return stdio;
    const outputs = new Map<OpenFile, Spool>();
    return stdio.map((entry: unknown, index) => {
      const descriptor = memoryDescriptorOf(entry);
      if (descriptor === undefined) return entry;
      const { fileSystem } = descriptor < FIRST_OF_TESTS ? (takers.process ?? target) : target;
      const file = fileSystem.processState.descriptors.get(descriptor);
      if (!file) return entry;
      const isOutput = index > 0 && !(file.write(NOTHING, 0) instanceof Failure);
      // Standard output and error in one file keep their order.
      const spool = (isOutput && outputs.get(file)) || new Spool(file, isOutput, directory);
      if (isOutput) outputs.set(file, spool);
      if (!spools.includes(spool)) spools.push(spool);
      return spool.descriptor;
    });
  }

  /** Writes the child's new output to the file. */
  drain(): void {
    const { fs } = realSystem();
    const end = this.#isOutput ? fs.fstatSync(this.descriptor).size : 0;
    while (this.#length < end) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, end - this.#length));
      const count = fs.readSync(this.descriptor, chunk, 0, chunk.length, this.#length);
      const written = this.#file.write(chunk.subarray(0, count), null);
      if (written instanceof Failure || written === 0) return;
      this.#length += written;
    }
  }

  /** Moves the file's position past what the child has read. */
  close(): void {
    const { fs } = realSystem();
    if (!this.#isOutput) {
      const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
      let unread = 0;
      for (let count; (count = fs.readSync(this.descriptor, chunk, 0, CHUNK_SIZE, null));) unread += count;
      this.#file.position += this.#length - unread;
    }
    fs.closeSync(this.descriptor);
    release(this.#file);
  }
}

/** A parent may close its descriptor as soon as the child has started. The file then stays open until `release`. */
function hold(file: OpenFile): void {
  const held = holds.get(file) ?? { count: 0, isClosed: false, close: file.close.bind(file) };
  holds.set(file, held);
  held.count++;
  file.close = () => void (held.isClosed = true);
}

function release(file: OpenFile): void {
  const held = holds.get(file)!;
  if (--held.count > 0) return;
  file.close = held.close;
  holds.delete(file);
  if (held.isClosed) file.close();
}
