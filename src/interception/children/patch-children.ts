// Each function of `child_process` is one of the three synchronous ones, or ends in `ChildProcess.prototype.spawn`.
import type * as ChildProcesses from 'node:child_process';
import { builtIn } from '../../backends/host/real-system';
import { quote } from '../../engine/errors/illegal-argument';
import type { Call } from '../../engine/node/forms';
import { callersTarget, reportEscape } from '../escapes';
import { disguise } from '../mirror';
import { patch } from '../patches';
import { findBinding } from '../tripwire';
import { spawnFor, spawnSyncFor } from './spawn';

let isInSyncCall = false;

/** This cannot wait until a program asks for the module, since Node 20 does not tell of an `import`. */
export function patchChildProcesses(): void {
  const children = builtIn<typeof ChildProcesses>('node:child_process');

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
        isInSyncCall = true;
        try {
          return target ? spawnSyncFor(target, args, original, name !== 'execSync') : original(...args);
        } finally {
          isInSyncCall = false;
        }
      }, original),
    );
  }
}

/** Reports an escape if a module calls a `spawnSync` or the like that it kept before heapfs loaded. */
export function watchKeptFunctions(): void {
  const binding = findBinding('spawn_sync');
  if (!binding.spawn) return;
  patch<Call>(binding, 'spawn', (original) => (...args) => {
    const target = isInSyncCall ? undefined : callersTarget();
    const call = `The child process ${quote((args[0] as { args?: string[] }).args?.join(' '))}`;
    const advice = 'It cannot follow, since a module kept the function before heapfs loaded. Load heapfs first.';
    if (target) reportEscape(target, { kind: 'child process', call, advice });
    return original.apply(binding, args);
  });
}
