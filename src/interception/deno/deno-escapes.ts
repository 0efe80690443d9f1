import { textOf } from '../pass-through';
import { always, firstPath, guardCalls, guardWebCalls, type Use } from '../runtime-calls';

const socket: Use = (options?: { path?: string }) => options?.path;

/** Makes an escape of each call of Deno's that uses files in native code, and that is not redirected. */
export function guardDenoCalls(deno: object): void {
  const { prototype } = Reflect.get(deno, 'Command') as { prototype: object };
  guardCalls(prototype, 'Deno.Command’s ', { output: always, outputSync: always, spawn: always });
  guardCalls(deno, 'Deno.', {
    run: always,
    spawn: always,
    spawnAndWait: always,
    spawnAndWaitSync: always,
    bundle: always,
    dlopen: firstPath,
    watchFs: (paths: unknown) => textOf(paths) ?? true,
    // Without a path, Deno keeps the database in a folder of its own.
    openKv: (path?: string) => path === undefined || (!/^(?::memory:$|https?:)/.test(path) && path),
    listen: socket,
    listenDatagram: socket,
    connect: socket,
    serve: socket,
    createHttpClient: (options?: { proxy?: { path?: string } }) => options?.proxy?.path,
  });
  guardWebCalls();
}
