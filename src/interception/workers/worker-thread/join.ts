import { realSystem } from '../../../backends/host/real-system';
import { arm, install } from '../../install';
import { disguise } from '../../mirror';
import { letThreadStart } from '../../process-view';
import { currentTarget, takers, type Target } from '../../target';
import type { Invitation } from '../protocol';
import { PAUSES } from '../signals';
import { Link } from './link';
import { LinkedTarget } from './linked-target';

type Notify = (array: Int32Array, index: number, count?: number) => number;

const RETRY_MS = 0.1;

/** Sends this worker's calls to the tests' thread. It runs before the worker's script, and hides that it did. */
export function join(home: string, invitation: Invitation): Link {
  const { chdir, umask } = realSystem();
  install({ home });
  arm();
  letThreadStart();
  const link = new Link(invitation);
  // A worker that was started on the real disk may load heapfs/register for itself.
  let own: Target | undefined;
  Object.defineProperty(takers, 'process', {
    get: () => own ?? link.target(),
    set: (target: Target) => (own = target),
  });

  // Node refuses both changes in a worker.
  process.chdir = chdir;
  process.umask = (mask?: number | string) => {
    const target = mask === undefined ? currentTarget() : undefined;
    return target instanceof LinkedTarget
      ? link.ask('umask', target.id)
      : (Reflect.apply(umask, process, [mask]) as number);
  };
  process.execArgv = [...invitation.execArgv];
  repeatMissedNotices(invitation);
  if (invitation.scriptInMemory !== undefined) treatAsMain(invitation.scriptInMemory);
  realSystem().modules.Module.syncBuiltinESMExports();
  return link;
}

/** The tests' thread pauses its `Atomics.wait` to answer calls, and would miss an `Atomics.notify` that came then. */
function repeatMissedNotices({ signals, deadline }: Invitation): void {
  const { notify, wait, load } = Atomics;
  const patient: Notify = (array, index, count) => {
    for (let waited = 0; ; waited += RETRY_MS) {
      const pauses = load(signals, PAUSES);
      const woken = notify(array, index, count);
      const wasPaused = pauses % 2 !== 0 || pauses !== load(signals, PAUSES);
      if (woken > 0 || !wasPaused || count === 0 || waited > deadline) return woken;
      wait(signals, PAUSES, load(signals, PAUSES), RETRY_MS);
    }
  };
  Reflect.set(Atomics, 'notify', disguise(patient, notify));
}

/** Has `process.argv` and `require.main` tell of a script in memory, as they would of a real one. */
function treatAsMain(script: string): void {
  const prototype = realSystem().modules.Module.prototype as unknown as {
    load: (this: NodeJS.Module, file: string) => void;
  };
  const { load } = prototype;
  process.argv.splice(1, 0, script);
  prototype.load = function (file) {
    if (!process.mainModule && file === script) process.mainModule = Object.assign(this, { id: '.' });
    return load.call(this, file);
  };
}
