import { Buffer, isUtf8 } from 'node:buffer';
import { types } from 'node:util';
import { quote } from '../../engine/errors/illegal-argument';
import { isContent, type FileContent } from '../../engine/file-system/trees/file-tree';
import { bytesOf } from '../../engine/node/arguments/bytes';
import type { MatcherContext } from './matcher-context';

/** Such as `expect.stringContaining('port')`. It is given the file's text. */
export interface AsymmetricMatcher {
  asymmetricMatch(other: unknown): boolean;
}

/** All of a file's text or bytes, or a pattern for its text. */
export type ExpectedContent = FileContent | RegExp | AsymmetricMatcher;

/** Beyond this many bytes a diff takes too long to make and to read. */
const DIFF_LIMIT = 256 * 1024;
const EXCERPT_LENGTH = 16;

/** @internal */
export function isExpectedContent(value: unknown): value is ExpectedContent {
  return isContent(value) || types.isRegExp(value) || isAsymmetric(value);
}

/** @internal */
export function hasContent(actual: Buffer, expected: ExpectedContent): boolean {
  if (isAsymmetric(expected)) return expected.asymmetricMatch(actual.toString());
  // `search`, because `test` on a global pattern starts where it last stopped.
  return types.isRegExp(expected) ? actual.toString().search(expected) !== -1 : actual.equals(toBuffer(expected));
}

/** @internal */
export function contentDifference({ utils }: MatcherContext, actual: Buffer, expected: ExpectedContent): string {
  if (!isContent(expected)) return `Expected: ${describePattern(expected)}\nReceived: ${quote(actual.toString())}`;
  const wanted = toBuffer(expected);
  const isText = [actual, wanted].every((bytes) => bytes.length <= DIFF_LIMIT && isUtf8(bytes) && !bytes.includes(0));
  const diff = isText && utils.diff(visible(wanted), visible(actual));
  if (diff) return diff;

  const at = wanted.findIndex((byte, index) => byte !== actual[index]);
  const offset = at === -1 ? wanted.length : at;
  const excerpt = (bytes: Buffer): string =>
    `${bytes.length} bytes, with ${bytes.toString('hex', offset, offset + EXCERPT_LENGTH).replace(/..\B/g, '$& ') || 'nothing'} there`;
  return `The first difference is at byte ${offset}.\nExpected: ${excerpt(wanted)}\nReceived: ${excerpt(actual)}`;
}

/** @internal */
export function isAsymmetric(value: unknown): value is AsymmetricMatcher {
  return typeof (value as Partial<AsymmetricMatcher> | null | undefined)?.asymmetricMatch === 'function';
}

function describePattern(pattern: RegExp | AsymmetricMatcher): string {
  if (types.isRegExp(pattern)) return String(pattern);
  return 'sample' in pattern ? `${pattern.constructor.name} ${quote(pattern.sample)}` : quote(pattern);
}

function toBuffer(content: FileContent): Buffer {
  if (typeof content === 'string') return Buffer.from(content);
  return Buffer.from(ArrayBuffer.isView(content) ? bytesOf(content) : new Uint8Array(content));
}

/** Two lines that differ only in a carriage return would look the same. */
function visible(text: Buffer): string {
  return text.toString().replaceAll('\r', '␍').replaceAll('\ufeff', '<BOM>');
}
