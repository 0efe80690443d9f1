import { UnsupportedOperationException } from '../../engine/errors/exceptions';
import type { FixtureOptions } from '../fixture/fixture-options';

/** For a runtime that loads modules, and starts workers and children, in native code. */
export function refuseFollow(caller: string, { follow }: FixtureOptions, runtime: string): void {
  if (!follow || (follow !== true && follow.length === 0)) return;
  throw new UnsupportedOperationException(
    `${caller}: follow cannot work in ${runtime}, where modules, workers and child processes always have the real ` +
      'disk. Leave that option out, and list the paths that they need in passThrough.',
  );
}
