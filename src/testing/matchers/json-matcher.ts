import { isUtf8, type Buffer } from 'node:buffer';
import { inspect } from 'node:util';
import { inspectionOf } from '../diagnostics/inspection';
import { quotePath } from '../diagnostics/quote-path';
import { pathText } from './entry-matchers';
import { compareEntry } from './expected-entry';
import { requireFileSystem, verdict, type MatcherContext, type MatcherResult } from './matcher-context';

export function toHaveJsonFile(
  this: MatcherContext,
  received: unknown,
  given: unknown,
  value?: unknown,
): MatcherResult {
  const fileSystem = inspectionOf(requireFileSystem('toHaveJsonFile', received));
  const path = pathText('toHaveJsonFile(): path', given);
  const expectation = `have a JSON file ${quotePath(path)}${value === undefined ? '' : ' with that value'}`;

  const absence = compareEntry(fileSystem, path, { kind: 'file' }, true);
  if (absence) return verdict(false, expectation, () => absence(this));

  const parsed = parse(fileSystem.fs.readFileSync(path));
  if ('flaw' in parsed) return verdict(false, expectation, () => [`${quotePath(path)} is not JSON: ${parsed.flaw}`]);

  return verdict(value === undefined || this.equals(parsed.value, value), expectation, () => [
    `${quotePath(path)} has another value:`,
    this.utils.diff(value, parsed.value) ?? `Expected: ${inspect(value)}\nReceived: ${inspect(parsed.value)}`,
  ]);
}

/** A byte order mark is ignored, as `require` ignores it. */
function parse(bytes: Buffer): { value: unknown } | { flaw: string } {
  if (!isUtf8(bytes)) return { flaw: 'it is not UTF-8.' };
  const text = bytes.toString().replace(/^\ufeff/, '');
  try {
    return { value: JSON.parse(text) };
  } catch (error) {
    return { flaw: (error as SyntaxError).message };
  }
}
