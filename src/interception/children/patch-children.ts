// Each function of `child_process` is one of the three synchronous ones, or ends in `ChildProcess.prototype.spawn`.
import type * as ChildProcesses from 'node:child_process';
import { realSystem } from '../../backends/host/real-system';
import type { Call } from '../../engine/node/forms';
import { callersTarget } from '../escapes';
import { disguise } from '../mirror';
import { patch } from '../patches';
import { spawnFor, spawnSyncFor } from './spawn';

/** It is not left until the module is requested, since Node 20 does not tell of an `import`. */
export function patchChildProcesses(): void {
  // Not by `import`, which a runner may answer with a mock.
  const children = realSystem().modules.Module.createRequire(process.execPath)(
    'node:child_process',
  ) as typeof ChildProcesses;

  patch<Call>(
    children.ChildProcess.prototype,
    'spawn',
    (original) =>
      function (this: unknown, ...args) {
        const target = callersTarget();
        if (!target) return original.apply(this, args);
        return spawnFor(target, this as ChildProcesses.ChildProcess, args[0], original.bind(this));
      },
  );
  for (const name of ['spawnSync', 'execFileSync', 'execSync']) {
    patch<Call>(children, name, (original) =>
      disguise((...args: unknown[]) => {
        const target = callersTarget();
        return target ? spawnSyncFor(target, args, original, name !== 'execSync') : original(...args);
      }, original),
    );
  }
}
