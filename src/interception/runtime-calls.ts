// What Bun and Deno share: each has file calls of its own, which do not go through `node:fs`.
import { onHost } from '../backends/host/on-host';
import { realSystem } from '../backends/host/real-system';
import { quote } from '../engine/errors/illegal-argument';
import type { Call } from '../engine/node/forms';
import type { FsModule } from '../engine/node/fs-module';
import { setImmediate } from '../runtime/timers';
import { reportEscape } from './escapes';
import { newFsFacade } from './facades';
import { defineExport } from './mirror';
import { textOf } from './pass-through';
import { routeCall, toRealArguments } from './real-disk';
import { currentTarget, type Target } from './target';

/** A call that stays in memory has a target. One for the real disk has the host's paths. */
export type Destination =
  { readonly target: Target; readonly paths?: undefined } | { readonly target?: undefined; readonly paths: unknown[] };

/** What a call uses of the real disk: a path, `true` for something that cannot be named, or nothing. */
export type Use = (...args: never[]) => string | boolean | undefined;

const ADVICE = "If the real disk is meant, add onEscape: 'allow' to the options, or list the path in passThrough.";

let facade: FsModule | undefined;

/** Where a call goes that is like the function of `node:fs` with this name and these first arguments. */
export function destinationOf(like: string, ...args: unknown[]): Destination {
  const target = routeCall(like, args);
  return target ? { target } : { paths: toRealArguments(like, args) };
}

/** Gives `action` a `node:fs` for this target, on which no test can spy. */
export function withFsOf<T>(target: Target, action: (fs: FsModule) => T): T {
  const fs = (facade ??= newFsFacade());
  return currentTarget() === target ? action(fs) : target.within(() => action(fs));
}

/** As long as real I/O takes at the least. Fake timers do not hold it up. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Calls `action` now, and gives what it throws as a rejection. */
export async function promised<T>(action: () => T | Promise<T>): Promise<T> {
  return action();
}

/** Replaces a member, whether it is a value or a getter. */
export function replace(holder: object, name: string, value: unknown): void {
  const { writable } = Object.getOwnPropertyDescriptor(holder, name) ?? {};
  if (writable) Reflect.set(holder, name, value);
  else defineExport(holder, name, value);
}

/** For a call that may use any file. */
export const always: Use = () => true;

/** For a function or a class whose first argument is a path. */
export const firstPath: Use = (path: unknown) => textOf(path) ?? false;

/**
 * Makes an escape of each call of these functions or classes that uses the real disk. One that this version of the
 * runtime lacks is skipped.
 * @param prefix What stands before their names in a message, such as `Bun.`.
 */
export function guardCalls(holder: object | undefined, prefix: string, uses: Readonly<Record<string, Use>>): void {
  for (const [name, use] of Object.entries(uses)) {
    const original: unknown = holder && Reflect.get(holder, name);
    if (typeof original !== 'function') continue;
    const guarded = <T>(args: unknown[], call: () => T): T => {
      const target = currentTarget();
      const used = target && use(...(args as never[]));
      if (!used) return call();
      reportUse(target, prefix + name, used);
      return onHost(true, call);
    };
    const substitute: Call = new Proxy(original as Call, {
      apply: (_, self, args) => guarded(args, (): unknown => Reflect.apply(original, self, args)),
      construct: (_, args, Derived) =>
        guarded(args, () => Reflect.construct(original, args, Derived === substitute ? original : Derived) as object),
    });
    replace(holder!, name, substitute);
  }
}

/** The web's calls, which in these runtimes can read a file. */
export function guardWebCalls(): void {
  guardCalls(globalThis, '', {
    Worker: always,
    fetch(input: unknown, init?: { unix?: string }) {
      const url = URL.parse(String((input as Partial<Request> | undefined)?.url ?? input));
      return url?.protocol === 'file:' ? textOf(url) : init?.unix;
    },
  });
}

function reportUse(target: Target, name: string, used: string | true): void {
  const { path, cwd } = realSystem();
  if (used !== true && target.reach.passThrough?.covers(path.resolve(cwd(), used))) return;
  reportEscape(target, { kind: name, call: `${name}(${used === true ? '' : quote(used)})`, advice: ADVICE });
}
