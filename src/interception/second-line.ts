// For code that got Node's real `fs` in spite of the facades: it was loaded first, or another loader answered for it.
import { callAt, copyFs, type Place } from '../backends/host/copy-fs';
import { onHost } from '../backends/host/on-host';
import { realSystem } from '../backends/host/real-system';
import type { Call } from '../engine/node/forms';
import type { FsModule } from '../engine/node/fs-module';
import { findCaller, isTestsCall } from './callers';
import { disguise } from './mirror';
import { patch, patchesApply } from './patches';
import { changesDisk, isMemoryDescriptor, isRealDescriptor } from './real-disk';
import { currentTarget } from './target';
import { checkKeptFunction } from './tripwire';

const STREAM_CLASSES = ['ReadStream', 'WriteStream'] as const;

/**
 * Makes the real module send a test's calls where the facade would. All others go on as before.
 * @param facade One that no program can reach, so that a spy on it cannot lead back here.
 */
export function installSecondLine(facade: () => FsModule): void {
  const guard = (original: Call, place: Place): Call =>
    disguise(function (this: unknown, ...args: unknown[]): unknown {
      const [first] = args;
      if (!patchesApply() || !currentTarget() || isRealDescriptor(first)) return original.apply(this, args);
      const found = isMemoryDescriptor(first) ? undefined : findCaller();
      const isTests = !found || isTestsCall(found);
      if (isTests && !found?.isThroughFs) return callAt(facade(), place)!.apply(this, args);
      // This is one step of a real function, and cannot move to memory alone.
      if (isTests) checkKeptFunction(first, changesDisk(place.name, args));
      return onHost(true, () => original.apply(this, args));
    }, original);

  const realFs = realSystem().modules.fs;
  const guarded = copyFs(realFs, guard);
  for (const [real, copy] of [
    [realFs.promises, guarded.promises],
    [realFs, guarded],
  ] as const) {
    for (const name of Object.keys(copy).filter((key) => /^[a-z]/.test(key))) {
      const call: unknown = Reflect.get(copy, name);
      if (typeof call === 'function') patch(real, name, () => call);
    }
  }
  for (const name of STREAM_CLASSES) {
    patch<Call>(realFs, name, (Real) => {
      const Guarded = Object.assign(guard(Real, { name, kind: 'plain' }), { prototype: Real.prototype as object });
      return Object.setPrototypeOf(Guarded, Object.getPrototypeOf(Real) as object) as Call;
    });
  }
}
