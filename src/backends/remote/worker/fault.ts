import { STATUS_CODES } from 'node:http';
import type { Reason } from '../../../engine/errors/failure';
import type { ErrorCode } from '../../../engine/platform/error-codes';
import type { FaultReport } from '../protocol';

/** Which requests are worth another try: none, those that may be carried out twice, or all, as this one was not. */
export type Retry = 'none' | 'repeatable' | 'all';

/** Why a request failed. Its words are our own, because a library's or a server's may quote a credential. */
export class Fault extends Error {
  readonly code: ErrorCode | undefined;
  readonly status: number | undefined;
  retry: Retry;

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

  report(): FaultReport {
    return { reason: this.reason, detail: this.message, code: this.code };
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

const NETWORK_FAULTS: Readonly<Record<string, readonly [ErrorCode, Retry, string]>> = {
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
export function statusFault(status: number, remark = '', reason = STATUS_REASONS[status] ?? 'ioError'): Fault {
  const answer = `The server answered ${status} ${STATUS_CODES[status] ?? ''}`.trim() + remark;
  const advice = status === 401 ? '. Check the credentials' : '';
  return new Fault(reason, answer + advice, { status, retry: STATUS_RETRIES[status] });
}

export function protocolFault(detail: string): Fault {
  return new Fault('ioError', detail, { code: 'EPROTO' });
}

export function brokenConnection(): Fault {
  return toFault({ code: 'ECONNRESET' });
}

export function changedMeanwhile(): Fault {
  return new Fault('busy', 'The file was changed on the server while it was open');
}

export function toFault(error: unknown): Fault {
  if (error instanceof Fault) return error;
  const { code, name = 'Error' } = Object(error) as Partial<NodeJS.ErrnoException>;
  const known = NETWORK_FAULTS[code ?? ''];
  if (known) return new Fault('ioError', known[2], { code: known[0], retry: known[1] });
  const isAboutTrust = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(code ?? '');
  const what = isAboutTrust ? "The server's certificate is not trusted" : 'The request failed';
  return new Fault('ioError', `${what} (${code ?? name})`);
}

/** For `catch`: a miss becomes `undefined`. */
export function unlessMissing(error: unknown): undefined {
  if (error instanceof Fault && error.reason === 'notFound') return undefined;
  throw error;
}

/** For `catch`: these statuses mean something else after this request than they do in general. */
export function meaning(reasons: Readonly<Record<number, Reason>>): (error: unknown) => never {
  return (error) => {
    const reason = error instanceof Fault && reasons[error.status ?? 0];
    throw reason ? new Fault(reason, error.message) : error;
  };
}
