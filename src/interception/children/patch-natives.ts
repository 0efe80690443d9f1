// The parts of Node that open a file in native code, without `node:fs`.
import type * as Net from 'node:net';
import { builtIn } from '../../backends/host/real-system';
import type { Call } from '../../engine/node/forms';
import { callersTarget } from '../escapes';
import { whenRequested } from '../facades';
import { disguise } from '../mirror';
import { patch } from '../patches';
import { backUpFor, loadEnvFileFor, openDatabaseFor, useSocketFor } from './natives';

type Class = new (...args: unknown[]) => object;

/** Neither a port, nor a name of Linux's abstract sockets or of Windows' pipes. */
const SOCKET_FILE = /^(?!\s*\d*\s*$|\0|\\\\[.?]\\pipe\\)/i;

export function patchNatives(): void {
  const net = builtIn<typeof Net>('node:net');
  patchSocketCall(net.Server.prototype, 'listen');
  patchSocketCall(net.Socket.prototype, 'connect');
  whenRequested('node:sqlite', patchSqlite);
  if (typeof process.loadEnvFile !== 'function') return;
  patch<Call>(process, 'loadEnvFile', (original) =>
    disguise((...args: unknown[]) => {
      const target = callersTarget();
      return target ? loadEnvFileFor(target, args[0], original) : original(...args);
    }, original),
  );
}

function patchSocketCall(prototype: object, name: string): void {
  patch<Call>(prototype, name, (original) =>
    disguise(function (this: unknown, ...args: unknown[]): unknown {
      // `net.connect` passes its arguments on as one array, which it has marked.
      const list = Array.isArray(args[0]) ? (args[0] as unknown[]) : args;
      const options = typeof list[0] === 'object' ? (list[0] as { path?: unknown; port?: unknown } | null) : undefined;
      const path = options ? options.path : list[0];
      const isFile = typeof path === 'string' && SOCKET_FILE.test(path) && !(name === 'listen' && options?.port);
      const target = isFile ? callersTarget() : undefined;
      if (!target) return original.apply(this, args);
      return useSocketFor(target, this as Net.Server | Net.Socket, path as string, name === 'listen', (real) => {
        list[0] = options ? { ...options, path: real } : real;
        return original.apply(this, args);
      });
    }, original),
  );
}

function patchSqlite(sqlite: object): void {
  patch<Class>(
    sqlite,
    'DatabaseSync',
    (Database) =>
      new Proxy(Database, {
        construct(_, [path, ...rest]: unknown[], Derived): object {
          const open = (real: unknown): object => Reflect.construct(Database, [real, ...rest], Derived) as object;
          const target = callersTarget();
          return target ? openDatabaseFor(target, path, open) : open(path);
        },
      }),
  );
  if (!('backup' in sqlite)) return;
  patch<Call>(sqlite, 'backup', (original) =>
    disguise((database: unknown, path: unknown, ...rest: unknown[]) => {
      const backUp = (real: unknown): Promise<unknown> => original(database, real, ...rest) as Promise<unknown>;
      const target = callersTarget();
      return target ? backUpFor(target, path, backUp) : backUp(path);
    }, original),
  );
}
