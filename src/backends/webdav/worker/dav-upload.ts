import type { ClientRequest } from 'node:http';
import type { Upload } from '../../remote/worker/backend';
import { RequestError, protocolError, toRequestError } from '../../remote/worker/request-error';
import type { Patience } from '../../remote/worker/patience';
import type { Body } from './transport';

/** One PUT, whose body is sent as it comes. */
export class DavUpload implements Upload {
  /** How many bytes have been written. */
  size = 0;
  readonly #controller = new AbortController();
  readonly #request: Promise<ClientRequest>;
  readonly #outcome: Promise<void>;
  readonly #patience: Patience;

  /** @param put Sends the request, and settles with the server's answer. */
  constructor(patience: Patience, put: (body: Body, signal: AbortSignal) => Promise<void>) {
    this.#patience = patience;
    let supply: ((request: ClientRequest) => void) | undefined;
    this.#request = new Promise((resolve) => (supply = resolve));
    this.#outcome = put((request) => {
      if (supply) supply(request);
      else request.destroy(new RequestError('accessDenied', 'The server asked for credentials anew', { retry: 'all' }));
      supply = undefined;
    }, this.#controller.signal);
    // An error is reported by the next write, or by `finish`.
    this.#outcome.catch(() => undefined);
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.size += bytes.length;
    const written = this.#request.then(
      (request) => new Promise<Error | null | undefined>((resolve) => request.write(bytes, resolve)),
    );
    const answeredEarly = this.#outcome.then(() => protocolError('The server answered before it had the whole file'));
    const error = await this.#patience.within(Promise.race([answeredEarly, written]), this.#controller);
    if (!error) return;
    // The server's answer, if it gave one, says more than the broken connection does.
    await this.#patience.within(this.#outcome, this.#controller);
    throw toRequestError(error);
  }

  finish(): Promise<void> {
    void this.#request.then((request) => request.end());
    return this.#patience.within(this.#outcome, this.#controller);
  }

  abort(): void {
    this.#controller.abort();
  }
}
