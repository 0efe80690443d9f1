import { STATUS_CODES } from 'node:http';
import type { Reason } from '../../../engine/errors/failure';
import type { ErrorCode } from '../../../engine/platform/error-codes';
import { parseHttpDate } from '../../http/http-date';

/** Which requests may be sent again after an error: none, those that are safe to repeat, or all, as nothing was done. */
type Retry = 'none' | 'repeatable' | 'all';

/** Why a request failed. The message is never a library's or a server's, which might quote a credential. */
export class RequestError extends Error {
  readonly code: ErrorCode | undefined;
  readonly status: number | undefined;
  retry: Retry;
  /** How many milliseconds the server wants to be left alone. */
  retryAfter: number | undefined;

  constructor(
    readonly reason: Reason,
    detail: string,
    { code, status, retry = 'none' }: { code?: ErrorCode; status?: number; retry?: Retry } = {},
  ) {
    super(detail);
    this.code = code;
    this.status = status;
    this.retry = retry;
  }

  /** Notes a reply's `Retry-After`: seconds, or a date by the server's clock, which the reply's `Date` tells. */
  withRetryAfter(header = '', date?: string): this {
    const now = parseHttpDate(date) ?? Date.now();
    const pause = /^\d+$/.test(header) ? Number(header) * 1000 : (parseHttpDate(header) ?? now) - now;
    if (pause <= 0) return this;
    this.retryAfter = pause;
    this.message += `. It asks to be tried again in ${Math.ceil(pause / 1000)} s`;
    return this;
  }
}

const STATUS_REASONS: Readonly<Record<number, Reason>> = {
  401: 'accessDenied',
  403: 'accessDenied',
  404: 'notFound',
  405: 'notPermitted',
  407: 'accessDenied',
  410: 'notFound',
  412: 'busy',
  413: 'fileTooLarge',
  414: 'nameTooLong',
  423: 'busy',
  429: 'busy',
  501: 'unsupported',
  507: 'noSpace',
};

const STATUS_RETRIES: Readonly<Record<number, Retry>> = {
  408: 'repeatable',
  423: 'all',
  429: 'all',
  500: 'repeatable',
  502: 'repeatable',
  503: 'repeatable',
  504: 'repeatable',
};

const NETWORK_ERRORS: Readonly<Record<string, readonly [ErrorCode, Retry, string]>> = {
  ECONNREFUSED: ['ECONNREFUSED', 'all', 'The server refused the connection'],
  ECONNRESET: ['ECONNRESET', 'repeatable', 'The server broke off the connection'],
  EPIPE: ['ECONNRESET', 'repeatable', 'The server broke off the connection'],
  ERR_STREAM_PREMATURE_CLOSE: ['ECONNRESET', 'repeatable', 'The server broke off the connection'],
  ETIMEDOUT: ['ETIMEDOUT', 'none', 'The connection to the server timed out'],
  EHOSTUNREACH: ['EHOSTUNREACH', 'all', 'The server cannot be reached'],
  ENETUNREACH: ['ENETUNREACH', 'all', 'The server cannot be reached'],
  ENOTFOUND: ['EHOSTUNREACH', 'none', 'The name of the server is not known'],
  EAI_AGAIN: ['EHOSTUNREACH', 'all', 'The name of the server could not be looked up'],
  ENOSPC: ['ENOSPC', 'none', 'The local disk has no room for a temporary copy of the file'],
};

/** @param remark Follows the status in the message. */
export function statusError(status: number, remark = '', reason = STATUS_REASONS[status] ?? 'ioError'): RequestError {
  const answer = `The server answered ${status} ${STATUS_CODES[status] ?? ''}`.trim() + remark;
  const advice = status === 401 ? '. Check the credentials' : '';
  return new RequestError(reason, answer + advice, { status, retry: STATUS_RETRIES[status] });
}

export function protocolError(detail: string): RequestError {
  return new RequestError('ioError', detail, { code: 'EPROTO' });
}

export function changedMeanwhile(): RequestError {
  return new RequestError('busy', 'The file was changed on the server while it was open', { status: 412 });
}

export function toRequestError(error: unknown): RequestError {
  if (error instanceof RequestError) return error;
  const { code, name = 'Error' } = Object(error) as Partial<NodeJS.ErrnoException>;
  const known = NETWORK_ERRORS[code ?? ''];
  if (known) return new RequestError('ioError', known[2], { code: known[0], retry: known[1] });
  const isAboutTrust = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(code ?? '');
  const what = isAboutTrust ? "The server's certificate is not trusted" : 'The request failed';
  return new RequestError('ioError', `${what} (${code ?? name})`);
}

/** For `catch`: a miss becomes `undefined`. */
export function unlessMissing(error: unknown): undefined {
  if (error instanceof RequestError && error.reason === 'notFound') return undefined;
  throw error;
}

/** For `catch`: these statuses mean something else after this request than they do in general. */
export function meaning(reasons: Readonly<Record<number, Reason>>): (error: unknown) => never {
  return (error) => {
    const reason = error instanceof RequestError && reasons[error.status ?? 0];
    throw reason ? new RequestError(reason, error.message) : error;
  };
}
