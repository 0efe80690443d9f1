import type { Backend } from './backend';
import { changedMeanwhile, RequestError, toRequestError } from './request-error';
import type { Patience } from './patience';

/** While reads are in order, each range is this many times as long as the one before. */
const GROWTH = 8;

/** A range that is arriving. */
interface Flow {
  readonly chunks: AsyncIterator<Uint8Array>;
  readonly controller: AbortController;
  readonly end: number;
  /** What has arrived and has not been read. It starts at `position`. */
  rest: Uint8Array;
  position: number;
}

/** Reads one version of a file by ranges. A range that breaks off is asked for again from where it broke. */
export class Download {
  #flow: Flow | undefined;
  #rangeLength = 0;
  #isClosed = false;
  #version: string | undefined;
  readonly #backend: Backend;
  readonly #patience: Patience;
  readonly #size: number;

  /** @param size How large the file must be on the server. */
  constructor(
    backend: Backend,
    patience: Patience,
    readonly path: string,
    size: number,
  ) {
    this.#backend = backend;
    this.#patience = patience;
    this.#size = size;
  }

  async read(target: Uint8Array, position: number): Promise<void> {
    for (let done = 0; done < target.length;) {
      done += await this.#patience.repeatable(() => this.#readSome(target.subarray(done), position + done));
    }
  }

  /** Also ends a read that is under way. */
  close(): void {
    this.#isClosed = true;
    this.#drop();
  }

  #drop(): void {
    this.#flow?.controller.abort();
    this.#flow = undefined;
  }

  /** Reads at least one byte, or throws. */
  async #readSome(target: Uint8Array, position: number): Promise<number> {
    let done = 0;
    try {
      if (this.#isClosed) throw new RequestError('notOpen', 'The file was closed');
      const flow = await this.#flowAt(position, target.length);
      while (flow.position < position) await this.#take(flow, position - flow.position);
      for (const wanted = Math.min(target.length, flow.end - position); done < wanted;) {
        const bytes = await this.#take(flow, wanted - done);
        target.set(bytes, done);
        done += bytes.length;
      }
      // A reply that is read to its end leaves its connection fit for the next request.
      if (flow.position === flow.end) await this.#next(flow);
    } catch (error) {
      this.#drop();
      const isSilence = error instanceof RequestError && error.code === 'ETIMEDOUT';
      if (done === 0 || isSilence) throw error;
    }
    return done;
  }

  async #flowAt(position: number, length: number): Promise<Flow> {
    const current = this.#flow;
    if (current?.position === position && position < current.end) return current;
    const isInOrder = current?.position === position;

    this.#drop();

    this.#rangeLength = Math.max(length, isInOrder ? GROWTH * this.#rangeLength : 0);
    const end = Math.min(position + this.#rangeLength, this.#size);
    const controller = new AbortController();
    const request = this.#backend.download(this.path, position, end, controller.signal);
    const {
      body,
      start,
      size = this.#size,
      version,
    } = await this.#patience.within(request, controller).catch(asChange);
    const chunks = body[Symbol.asyncIterator]();
    this.#flow = { chunks, controller, end, rest: new Uint8Array(), position: start };
    this.#version ??= version;
    if (size !== this.#size || version !== this.#version) throw changedMeanwhile();
    return this.#flow;
  }

  async #take(flow: Flow, limit: number): Promise<Uint8Array> {
    const chunk = flow.rest.length > 0 ? flow.rest : await this.#next(flow);
    if (chunk === undefined) throw toRequestError({ code: 'ECONNRESET' });
    const bytes = chunk.subarray(0, limit);
    flow.rest = chunk.subarray(bytes.length);
    flow.position += bytes.length;
    return bytes;
  }

  async #next({ chunks, controller }: Flow): Promise<Uint8Array | undefined> {
    const next = await this.#patience.within(chunks.next(), controller);
    return next.done ? undefined : next.value;
  }
}

/** A range that does not fit the file means that the file has shrunk. */
function asChange(error: unknown): never {
  throw error instanceof RequestError && error.status === 416 ? changedMeanwhile() : error;
}
