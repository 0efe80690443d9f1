import { setTimeout as sleep } from 'node:timers/promises';
import type { Lock } from '../../remote/worker/backend';
import type { Patience } from '../../remote/worker/patience';
import { RequestError, toRequestError } from '../../remote/worker/request-error';
import { withXml, type DavClient } from './dav-client';

/** Short, so that the lock of a process that has died soon ends. A lock that is in use is renewed. */
const LIFETIME = 'Second-30';
const RENEWAL_MS = 5000;
const LONGEST_WAIT_MS = 5000;
const POLL_MS = 50;

const EXCLUSIVE_WRITE =
  '<lockinfo xmlns="DAV:"><lockscope><exclusive/></lockscope><locktype><write/></locktype></lockinfo>';

/** What servers without locks answer to LOCK, or proxies that do not pass it on. Apache says 500 if it has no lock file. */
const NO_LOCKS_STATUSES = [400, 403, 404, 405, 412, 415, 500, 501];

/** Exclusive write locks (RFC 4918, 9.10), on a server that has them. */
export class DavLocks {
  readonly #client: DavClient;
  readonly #patience: Patience;
  /** Whether the server grants locks, once that has shown. */
  #hasLocks: boolean | undefined;

  constructor(client: DavClient, patience: Patience) {
    this.#client = client;
    this.#patience = patience;
  }

  /** Waits a while if another client has the lock. Gives `undefined` if the server has no locks. */
  async acquire(url: string): Promise<Lock | undefined> {
    let token: string | undefined;
    try {
      const request = (): Promise<string | undefined> => this.#waitForToken(url);
      token = await (this.#hasLocks === false
        ? this.#patience.unrepeatable(request)
        : this.#patience.repeatable(request));
    } catch (error) {
      const { status = 0 } = toRequestError(error);
      // On a server that is known to have locks, a 500 is a failure like any other.
      if (!NO_LOCKS_STATUSES.includes(status) || (status === 500 && this.#hasLocks)) throw error;
    }
    this.#hasLocks ||= token !== undefined;
    if (token === undefined) return undefined;

    // A failed renewal shows when the write is refused. A lock that is not given back ends by itself.
    const send = (method: string, headers: Record<string, string>): Promise<unknown> =>
      this.#patience.repeatable(() => this.#client.headersOf({ method, url, headers })).catch(() => undefined);
    const renew = { If: `(${token})`, Timeout: LIFETIME, 'Content-Length': '0' };
    const renewal = setInterval(() => void send('LOCK', renew), RENEWAL_MS);
    return {
      token,
      async release() {
        clearInterval(renewal);
        await send('UNLOCK', { 'Lock-Token': token, 'Content-Length': '0' });
      },
    };
  }

  async #waitForToken(url: string): Promise<string | undefined> {
    const request = withXml({ method: 'LOCK', url, headers: { Depth: '0', Timeout: LIFETIME } }, EXCLUSIVE_WRITE);
    for (const deadline = Date.now() + LONGEST_WAIT_MS; Date.now() < deadline; await sleep(POLL_MS * Math.random())) {
      try {
        const token = (await this.#client.headersOf(request))['lock-token'];
        return token ? `<${String(token).replace(/^<|>$/g, '')}>` : undefined;
      } catch (error) {
        if (!(error instanceof RequestError) || error.status !== 423 || error.retryAfter !== undefined) throw error;
      }
    }
    throw new RequestError('busy', 'Another client has locked the file');
  }
}
