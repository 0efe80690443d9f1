import { Failure } from '../../engine/errors/failure';
import type { Outcome } from '../../engine/provider/provider';
import type { Content, ContentRequest } from '../kit';
import { once, repeat } from '../../engine/provider/waiting';
import type { Bridge } from './bridge/bridge';
import type { FileTicket, Service } from './protocol';

/** Bytes go to and from the worker in batches of this size, since a call costs more than copying 64 KiB. */
const BATCH_SIZE = 1024 * 1024;
/** How much is fetched until the reads turn out to be in order. */
const FIRST_READ_SIZE = 64 * 1024;

/** Some bytes of the file, in a buffer of their own. */
interface Batch {
  readonly bytes: Uint8Array;
  readonly position: number;
}

const NOTHING: Batch = { bytes: new Uint8Array(), position: 0 };

let lastId = 0;

/** An open file's content, which the worker holds. This side only gathers small reads and writes into batches. */
export class RemoteContent implements Content {
  readonly #id = ++lastId;
  /** What was read ahead. Only a file that is not open for writing has any. */
  #fetched = NOTHING;
  /** What was written, and has not gone to the worker. */
  #gathered = NOTHING;
  #spare: ArrayBufferLike | undefined;
  readonly #bridge: Bridge<Service>;
  readonly #file: ContentRequest;

  constructor(bridge: Bridge<Service>, file: ContentRequest) {
    this.#bridge = bridge;
    this.#file = file;
  }

  read(target: Uint8Array, position: number): Outcome {
    const failure = this.#flush();
    if (failure) return failure;
    const plan = once('plan', () => this.#readFetched(target, position));
    if (plan === undefined) return undefined;

    const { head, rest } = plan;
    const bytes = this.#bridge.call('read', this.#ticket(), rest.bytes, rest.position);
    if (bytes instanceof Failure) return bytes;
    target.set(head);
    target.set(bytes.subarray(0, target.length - head.length), head.length);
    if (this.#file.options.write || bytes.length > BATCH_SIZE) return undefined;
    this.#fetched = { bytes, position: rest.position };
    return undefined;
  }

  write(source: Uint8Array, position: number): Outcome {
    const start = () => ({ done: 0, failure: undefined as Outcome });
    return repeat(start, (writing) => {
      const { done } = writing;
      if (done >= source.length) return false;
      const piece = source.subarray(done, done + BATCH_SIZE);
      writing.failure = this.#send(once('gather', () => this.#gather(piece, position + done)));
      writing.done += BATCH_SIZE;
      return writing.failure === undefined;
    }).failure;
  }

  resize(size: number): Outcome {
    return this.#flush() ?? outcomeOf(this.#bridge.call('resize', this.#ticket(), size));
  }

  save(): Outcome {
    return this.#flush() ?? outcomeOf(this.#bridge.call('save', this.#ticket()));
  }

  release(): void {
    this.#bridge.call('release', this.#ticket());
  }

  /** Fills `target` if all of it was read ahead. Else it gives the part that was, and what to ask the worker for. */
  #readFetched(target: Uint8Array, position: number): { head: Uint8Array; rest: Batch } | undefined {
    const { bytes, position: start } = this.#fetched;
    const isInOrder = bytes.length > 0 && position >= start && position <= start + bytes.length;
    const known = isInOrder ? bytes.subarray(position - start, position - start + target.length) : NOTHING.bytes;
    if (known.length === target.length) return void target.set(known);

    const head = known.slice();
    const from = position + head.length;
    const { options, initialSize } = this.#file;
    const ahead = options.write ? 0 : Math.min(isInOrder ? BATCH_SIZE : FIRST_READ_SIZE, initialSize - from);
    const length = Math.max(target.length - head.length, ahead);
    const buffer = bytes.buffer.byteLength >= length ? bytes.buffer : new ArrayBuffer(length);
    this.#fetched = NOTHING;
    return { head, rest: { bytes: new Uint8Array(buffer, 0, length), position: from } };
  }

  /** Adds `piece` to the batch. If it has to start a new one, it returns the old. */
  #gather(piece: Uint8Array, position: number): Batch {
    const { bytes, position: start } = this.#gathered;
    const fits = bytes.length > 0 && position === start + bytes.length && bytes.length + piece.length <= BATCH_SIZE;
    const full = fits ? NOTHING : this.#gathered;
    const offset = fits ? bytes.length : 0;
    const joined = new Uint8Array(fits ? bytes.buffer : this.#takeBuffer(), 0, offset + piece.length);
    joined.set(piece, offset);
    this.#gathered = { bytes: joined, position: position - offset };
    return full;
  }

  #takeBuffer(): ArrayBufferLike {
    const buffer = this.#spare ?? new ArrayBuffer(BATCH_SIZE);
    this.#spare = undefined;
    return buffer;
  }

  #flush(): Outcome {
    const take = (): Batch => {
      const batch = this.#gathered;
      this.#gathered = NOTHING;
      return batch;
    };
    return once('flush', () => this.#send(once('take', take)));
  }

  #send(batch: Batch): Outcome {
    if (batch === NOTHING) return undefined;
    const returned = this.#bridge.call('write', this.#ticket(), batch.bytes, batch.position);
    if (returned instanceof Failure) return returned;
    this.#spare = returned.buffer;
    return undefined;
  }

  #ticket(): FileTicket {
    const { path, initialSize, options } = this.#file;
    const appends = options.append && !options.truncate;
    return { id: this.#id, path, initialSize, appends, reads: options.read, writes: options.write };
  }
}

export function outcomeOf(result: void | Failure): Outcome {
  return result instanceof Failure ? result : undefined;
}
