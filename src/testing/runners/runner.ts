import type { Scope } from '../fixture/scope';

/** What the fixtures need from a test runner. */
export interface Runner {
  /** What its tests import, such as `heapfs/jest`. */
  readonly entry: string;
  /** Whether its tests get a copy of `process`, which Node's own modules do not see. */
  readonly copiesProcess?: boolean;
  /** Names the line to add to the runner's configuration. */
  readonly setupAdvice: string;
  /** The file or the `describe` block whose tests are being declared. None while a test or a hook runs. */
  declaringScope(): Scope | undefined;
  /** Makes sure that each test and hook of the file runs as a `Run`. It is called while they are being declared. */
  followTests(): void;
  describe(title: string, body: () => void): void;
  /** Why `node:fs` would reach the real disk although the setup entry has run, and what to change. */
  obstacle(): string | undefined;
}
