// On a host that is not Windows, makes child processes and sockets start or fail as they do there. These patches wrap
// those of children/, so a call has been translated for the host by the time that it reaches them.
import type * as ChildProcesses from 'node:child_process';
import type * as Net from 'node:net';
import { builtIn } from '../../backends/host/real-system';
import type { Call } from '../../engine/node/forms';
import { disguise } from '../mirror';
import { patch, patchesApply } from '../patches';
import { connectAsWindows, listenAsWindows } from './sockets';
import { spawnAsWindows, spawnSyncAsWindows } from './spawning';

type Substitute = (proceed: Call, args: unknown[], self: never) => unknown;

let isExpected = false;

/** Says that another platform than the host's may be in view from now on. Until then the patches only pass calls on. */
export function expectOtherPlatform(): void {
  isExpected = true;
}

export function patchForWindows(): void {
  const children = builtIn<typeof ChildProcesses>('node:child_process');
  const net = builtIn<typeof Net>('node:net');
  surround(children.ChildProcess.prototype, 'spawn', (...all) => spawnAsWindows(...all));
  for (const name of ['spawnSync', 'execFileSync', 'execSync'])
    surround(children, name, (proceed, args) => spawnSyncAsWindows(proceed, args, name));
  surround(net.Server.prototype, 'listen', (...all) => listenAsWindows(...all));
  surround(net.Socket.prototype, 'connect', (proceed, args) => connectAsWindows(proceed, args));
}

function surround(holder: object, name: string, substitute: Substitute): void {
  patch<Call>(holder, name, (original) =>
    disguise(function (this: never, ...args: unknown[]): unknown {
      return isExpected && patchesApply() ? substitute(original.bind(this), args, this) : original.apply(this, args);
    }, original),
  );
}
