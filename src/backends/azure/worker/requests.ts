import type { RestError } from '@azure/storage-blob' with { 'resolution-mode': 'import' };
import type { Reason } from '../../../engine/errors/failure';
import { statusError, toRequestError, type RequestError } from '../../remote/worker/request-error';
import type { Patience } from '../../remote/worker/patience';

/** One request through the client library, which does not retry by itself. */
export type Request<T> = (options: { abortSignal: AbortSignal }) => Promise<T>;

/** Where Azure's own code says more than the status. */
const REASONS: Readonly<Record<string, Reason>> = {
  BlobAlreadyExists: 'exists',
  ContainerAlreadyExists: 'exists',
  BlobArchived: 'busy',
  BlobBeingRehydrated: 'busy',
  ContainerBeingDeleted: 'busy',
  PendingCopyOperation: 'busy',
  SnapshotsPresent: 'busy',
  InvalidBlockList: 'busy',
  DirectoryIsNotEmpty: 'notEmpty',
  DirectoryNotEmpty: 'notEmpty',
  BlobIsSealed: 'notPermitted',
  BlobImmutableDueToPolicy: 'notPermitted',
  BlockCountExceedsLimit: 'fileTooLarge',
  InvalidResourceName: 'illegalName',
  InvalidMetadata: 'invalidArgument',
  MetadataTooLarge: 'invalidArgument',
  InvalidHeaderValue: 'invalidArgument',
};

/** Sends requests with a deadline and with retries, until it is closed. */
export class Requests {
  readonly #underWay = new Set<AbortController>();
  readonly #patience: Patience;

  constructor(patience: Patience) {
    this.#patience = patience;
  }

  repeatable<T>(request: Request<T>): Promise<T> {
    return this.#patience.repeatable(() => this.#send(request));
  }

  unrepeatable<T>(request: Request<T>): Promise<T> {
    return this.#patience.unrepeatable(() => this.#send(request));
  }

  close(): void {
    for (const controller of this.#underWay) controller.abort();
  }

  async #send<T>(request: Request<T>): Promise<T> {
    const controller = new AbortController();
    this.#underWay.add(controller);
    try {
      return await this.#patience.within(request({ abortSignal: controller.signal }), controller);
    } catch (error) {
      throw toAzureError(error);
    } finally {
      this.#underWay.delete(controller);
    }
  }
}

export function toAzureError(error: unknown): RequestError {
  // The library throws no other errors with these properties.
  const { statusCode, details, response } = error as RestError & { details?: { errorCode?: string } };
  if (statusCode === undefined || statusCode < 300) return toRequestError(error);
  const code = /^\w+$/.exec(details?.errorCode ?? '')?.[0];
  const advice = statusCode === 403 ? '. Check the credentials, and what they allow' : '';
  const refusal = statusError(statusCode, (code ? ` (${code})` : '') + advice, REASONS[code ?? '']);
  // Azure turns a request away with this before it starts on it.
  if (code === 'ServerBusy') refusal.retry = 'all';
  return refusal.withRetryAfter(response?.headers.get('retry-after'), response?.headers.get('date'));
}
