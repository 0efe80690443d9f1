import type { Configuration } from '../../engine/config/configuration';
import type { FixtureOptions } from '../fixture/fixture-options';
import type { Fixtures } from '../fixture/fixtures';
import type { Scope } from '../fixture/scope';

/** What the fixtures need from a test runner. */
export interface Runner {
  /** What its tests import, such as `heapfs/jest`. */
  readonly entry: string;
  /** Names the line to add to the runner's configuration. */
  readonly setupAdvice: string;
  /** The file or the `describe` block whose tests are being declared. None while a test or a hook runs. */
  declaringScope(): Scope | undefined;
  /** How many tests and blocks that block has so far. A runner without this puts them in the run that declares them. */
  countDeclared?(): number;
  /** Makes sure that each test and hook of the file runs as a `Run`. It is called while they are being declared. */
  followTests(): void;
  describe(title: string, body: () => void): void;
  /** Why `node:fs` would miss a file system with that configuration, and what to change. */
  obstacle(configuration: Configuration): string | undefined;
  /** Throws for an option that cannot work under this runner. */
  checkOptions?(caller: string, options: FixtureOptions): void;
}

/** What the entries of one runner share. */
export interface Integration {
  readonly fixtures: Fixtures;
  /** Installs interception, and shows the platform of `configuration` from now on. */
  setUp(configuration?: Configuration): void;
}
