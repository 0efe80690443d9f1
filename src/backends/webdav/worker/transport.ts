import { request as requestPlainly, type Agent, type ClientRequest, type IncomingMessage } from 'node:http';
import { request as requestSecurely } from 'node:https';
import { digestChallengeOf, parseChallenges } from './challenges';

/** Writes the body of a request, and ends it. It is called again if the server asks for credentials. */
export type Body = (request: ClientRequest) => void;

/** A request as the client library hands it over, with its credentials in `headers`. */
export interface Outgoing {
  readonly url: string;
  readonly method: string;
  readonly headers: Record<string, string>;
  readonly data?: Body;
  readonly signal?: AbortSignal;
  readonly httpAgent: Agent;
}

/** As much of a `fetch` response as the library looks at. */
export interface Incoming {
  readonly status: number;
  readonly headers: { get(name: string): string | null };
  readonly message: IncomingMessage;
}

/**
 * Takes the place of the library's `fetch`. That one follows redirects to any host, and answers a digest challenge
 * by sending what is left of a stream as if it were the whole file.
 */
export function transport({ url, method, headers, data, signal, httpAgent }: Outgoing): Promise<Incoming> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const send = url.startsWith('https:') ? requestSecurely : requestPlainly;
    const request = send(url, { method, headers, agent: httpAgent });
    const abort = (): void => void request.destroy();
    signal?.addEventListener('abort', abort);
    // By then the connection may serve another request.
    request.on('close', () => signal?.removeEventListener('abort', abort));
    request.on('error', reject);
    request.on('response', (message) => {
      const status = message.statusCode ?? 0;
      if (status >= 300) message.resume();
      resolve({ status, headers: { get: (name) => headerOf(message, name) }, message });
    });
    if (data) data(request);
    else request.end();
  });
}

/** The library reads only one challenge, so it is shown the one that it can answer, or none. */
function headerOf(message: IncomingMessage, name: string): string | null {
  const value = message.headers[name]?.toString();
  return (name === 'www-authenticate' ? digestChallengeOf(parseChallenges(value ?? '')) : value) ?? null;
}
