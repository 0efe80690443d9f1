import { illegalArgument, quote, requireInteger } from '../../engine/errors/illegal-argument';
import { describeOperation, type TracedOperation } from '../../engine/faults/operation';
import type { Selector } from '../../engine/faults/selector';
import { Trace } from '../../engine/faults/trace';
import { quotePath } from '../diagnostics/quote-path';
import { pathText } from './entry-matchers';
import { firstOf, type MatcherResult } from './matcher-context';

const LISTED_LIMIT = 50;

export function toHaveOperation(received: unknown, selector: Selector, times?: number): MatcherResult {
  const trace = requireTrace('toHaveOperation', received);
  return matchCount('toHaveOperation', trace, trace.filter(selector), `have the operation ${quote(selector)}`, times);
}

export function toHaveRead(received: unknown, path: NonNullable<Selector['path']>, times?: number): MatcherResult {
  const trace = requireTrace('toHaveRead', received);
  if (path === undefined) throw illegalArgument('toHaveRead(): path', 'a glob, a RegExp or a function', path);
  return matchCount('toHaveRead', trace, trace.reads(path), `have read ${quote(path)}`, times);
}

export function toHaveChangedOnlyIn(received: unknown, ...given: unknown[]): MatcherResult {
  const trace = requireTrace('toHaveChangedOnlyIn', received);
  const directories = given.map((directory) => pathText('toHaveChangedOnlyIn(): each directory', directory));
  const outside = trace.changesOutside(...directories);
  const pass = outside.length === 0;
  const place = directories.map(quotePath).join(' and ') || 'nowhere';
  const message = (): string =>
    pass
      ? `Expected a change outside ${place}, but there was none.`
      : `Expected changes only in ${place}, but these are outside:${listed(outside)}`;
  return { pass, message };
}

function matchCount(
  matcher: string,
  trace: Trace,
  found: readonly TracedOperation[],
  expectation: string,
  times: number | undefined,
): MatcherResult {
  if (times !== undefined) requireInteger(`${matcher}(): times`, times, 0);
  const pass = times === undefined ? found.length > 0 : found.length === times;
  const message = (): string => {
    const expected = `Expected the trace ${pass ? 'not ' : ''}to ${expectation}${times === undefined ? '' : ` ${count(times)}`}`;
    if (found.length > 0) return `${expected}, but it has ${count(found.length)}:${listed(found)}`;
    return `${expected}, but it never has. The trace is:${listed(trace.operations) || ' empty'}`;
  };
  return { pass, message };
}

function count(times: number): string {
  return times === 1 ? 'once' : `${times} times`;
}

function listed(operations: readonly TracedOperation[]): string {
  return firstOf(operations.map(describeOperation), LISTED_LIMIT)
    .map((line) => `\n  ${line}`)
    .join('');
}

function requireTrace(matcher: string, received: unknown): Trace {
  if (received instanceof Trace) return received;
  throw illegalArgument(`${matcher}(): the value given to expect()`, 'a result of disk.trace()', received);
}
