import type { Configuration } from '../../engine/config/configuration';
import type { Fixtures } from '../fixture/fixtures';

/** heapfs, joined to a runner. All entries of one runner share it. */
export interface Connection {
  readonly fixtures: Fixtures;
  /** Installs interception, and shows the platform of `configuration` from now on. */
  setUp(configuration?: Configuration): void;
}
