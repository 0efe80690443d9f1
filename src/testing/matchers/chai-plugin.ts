import { inspect } from 'node:util';
import { Trace } from '../../engine/faults/trace';
import { FileSystem } from '../../engine/file-system/file-system';
import { isAsymmetric } from './expected-content';
import type { MatcherContext } from './matcher-context';
import { matchers, type FileSystemMatchers } from './matchers';

/** Each matcher's name in Chai, where `to`, `have` and `be` are words of their own. */
const CHAI_NAMES = {
  toHaveFile: 'file',
  toHaveJsonFile: 'jsonFile',
  toHaveDirectory: 'directory',
  toHaveSymlink: 'symlink',
  toMatchTree: 'matchTree',
  toBePortable: 'portable',
  toHaveChangedSince: 'changedSince',
  toHaveOperation: 'operation',
  toHaveRead: 'read',
  toHaveChangedOnlyIn: 'changedOnlyIn',
} as const satisfies Record<keyof FileSystemMatchers, string>;

/** The matchers under their names in Chai. */
export type ChaiMatchers<Result> = {
  [Name in keyof FileSystemMatchers as (typeof CHAI_NAMES)[Name]]: FileSystemMatchers<Result>[Name];
};

type Method = (this: object, ...args: unknown[]) => unknown;

/** What the plugin uses of Chai 4 and later. */
interface Chai {
  readonly Assertion: {
    readonly prototype: object;
    addMethod(name: string, method: Method): void;
    overwriteMethod(name: string, replace: (earlier: Method) => Method): void;
  };
  readonly AssertionError: new (message: string, properties: object, stackStart: unknown) => Error;
  readonly util: {
    flag(assertion: object, name: string): unknown;
    eql(a: unknown, b: unknown, options: { comparator(a: unknown, b: unknown): boolean | null }): boolean;
  };
}

/** For `chai.use`: adds the matchers for file systems and traces. */
export function chaiPlugin(chai: object): void {
  // Chai's own types leave some of these out, and heapfs does not depend on them.
  const { Assertion, util } = chai as Chai;
  for (const matcher of Object.keys(CHAI_NAMES) as (keyof FileSystemMatchers)[]) {
    const name = CHAI_NAMES[matcher];
    const method = methodFor(chai as Chai, matcher);
    if (typeof Object.getOwnPropertyDescriptor(Assertion.prototype, name)?.value !== 'function') {
      Assertion.addMethod(name, method);
      continue;
    }
    // Plugins for the real disk have some of these names too, and keep them for their own subjects.
    Assertion.overwriteMethod(
      name,
      (earlier) =>
        function (...args) {
          const subject = util.flag(this, 'object');
          return (subject instanceof FileSystem || subject instanceof Trace ? method : earlier).apply(this, args);
        },
    );
  }
}

function methodFor({ AssertionError, util }: Chai, matcher: keyof FileSystemMatchers): Method {
  const comparator = (actual: unknown, expected: unknown): boolean | null =>
    isAsymmetric(expected) ? expected.asymmetricMatch(actual) : null;

  return function (...args) {
    // Chai has no diff. Its runners draw one from two values on the error.
    let firstDiff: object | undefined;
    const context: MatcherContext = {
      equals: (actual, expected) => util.eql(actual, expected, { comparator }),
      utils: {
        diff(expected, actual) {
          firstDiff ??= { expected, actual, showDiff: true };
          return `Expected: ${show(expected)}\nReceived: ${show(actual)}`;
        },
      },
    };
    const { pass, message } = matchers[matcher].call(context, util.flag(this, 'object'), ...args);
    if (pass !== Boolean(util.flag(this, 'negate'))) return;

    // Not `this.assert`, which would take `#{this}` in a file's name or text for a placeholder.
    const text = [util.flag(this, 'message'), message()].filter(Boolean).join(': ');
    throw new AssertionError(text, firstDiff ?? { showDiff: false }, util.flag(this, 'ssfi'));
  };
}

function show(value: unknown): string {
  return inspect(value, { depth: 4, maxArrayLength: 20, maxStringLength: 1000 });
}
