// What the conformance suite uses of `node:assert/strict`.
import { inspect, isDeepStrictEqual } from './values';

class AssertionError extends Error {
  override readonly name = 'AssertionError';
  readonly code = 'ERR_ASSERTION';
}

function fail(message = 'Failed'): never {
  throw new AssertionError(message);
}

const comparing =
  (holds: (actual: unknown, expected: unknown) => boolean, relation: string) =>
  (actual: unknown, expected: unknown, message?: string): void => {
    if (!holds(actual, expected)) fail(message ?? `Expected ${inspect(actual)} ${relation} ${inspect(expected)}`);
  };

export default {
  fail,
  ok: (value: unknown, message?: string): void => void (value || fail(message ?? `${inspect(value)} is not truthy`)),
  equal: comparing(Object.is, 'to be'),
  notEqual: comparing((actual, expected) => !Object.is(actual, expected), 'not to be'),
  deepEqual: comparing(isDeepStrictEqual, 'to equal'),
};
