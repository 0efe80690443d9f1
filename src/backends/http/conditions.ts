import type { IncomingHttpHeaders } from 'node:http';
import { parseHttpDate } from './http-date';

/** What tells one version of a resource from another. A listing has neither. */
interface Validators {
  /** A strong entity tag, in its quotes. */
  readonly tag?: string;
  /** A whole number of seconds, in milliseconds. */
  readonly modified?: number;
}

/** The status that ends a GET or HEAD whose preconditions do not hold, in the order of RFC 9110, 13.2.2. */
export function failedPrecondition(headers: IncomingHttpHeaders, { tag, modified }: Validators): 304 | 412 | undefined {
  const isModifiedSince = (header: string | undefined): boolean | undefined => {
    const date = parseHttpDate(header);
    return date === undefined || modified === undefined ? undefined : modified > date;
  };
  const { 'if-match': wanted, 'if-none-match': known } = headers;

  const isAnother = wanted === undefined ? isModifiedSince(headers['if-unmodified-since']) : !lists(wanted, tag);
  if (isAnother) return 412;
  const isKnown =
    known === undefined
      ? isModifiedSince(headers['if-modified-since']) === false
      : lists(known, tag) || lists(known, tag && `W/${tag}`);
  return isKnown ? 304 : undefined;
}

/**
 * Whether `If-Range` is absent, or names this version. A date names none while the file is less than a second old,
 * since two versions within one second have the same date (RFC 9110, 13.1.5).
 */
export function allowsRange(
  headers: IncomingHttpHeaders,
  { tag, modified }: Required<Validators>,
  age: number,
): boolean {
  const condition = headers['if-range'];
  return condition === undefined || condition === tag || (age >= 1000 && parseHttpDate(String(condition)) === modified);
}

function lists(header: string, tag: string | undefined): boolean {
  return header === '*' || (header.match(/(?:W\/)?"[^"]*"/g) ?? []).some((each) => each === tag);
}
