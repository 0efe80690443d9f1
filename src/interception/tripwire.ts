// A module that was loaded before heapfs may have kept the real functions, as `const { rmSync } = require('fs')` does.
// Nothing can redirect those, but they all end in Node's binding, where a test's call can be refused. This only watches,
// so on a Node that hides the binding, or that adds to it, all else still works.
import { isOnHost } from '../backends/host/on-host';
import { realSystem } from '../backends/host/real-system';
import { quote } from '../engine/errors/illegal-argument';
import type { Call } from '../engine/node/forms';
import { findCaller, isTestsCall } from './callers';
import { reportEscape } from './escapes';
import { patch, patchesApply } from './patches';
import { opensForWriting } from './real-disk';
import { currentTarget, takers } from './target';

const READS = ['access', 'existsSync', 'stat', 'lstat', 'readdir', 'readdirRecursive', 'readlink', 'realpath'];
const OPENS = ['open', 'openFileHandle', 'readFileUtf8'];
const CHANGES = [
  ...['writeFileUtf8', 'copyFile', 'rename', 'link', 'symlink', 'unlink', 'mkdir', 'mkdtemp', 'rmdir', 'rmSync'],
  ...['chmod', 'chown', 'lchown', 'utimes', 'lutimes', 'cpSyncCheckPaths'],
];
/** From Node 26, `readFile` and `writeFile` are jobs, which do not tell their path. */
const JOBS = { ReadFileJob: false, WriteFileJob: true };

const ADVICE =
  'A module that was loaded before the setup entry has kept the real functions of node:fs. Load heapfs first.';
export const DROP_IN_ADVICE =
  'A module that was loaded earlier has kept the real functions of node:fs. Import heapfs/mock-fs first, or have the ' +
  'runner load it before the test files.';

export function installTripwire(): void {
  const binding = findBinding('fs');
  const watch = (holder: object, name: string, changes: (args: unknown[]) => boolean): void => {
    if (typeof Reflect.get(holder, name) !== 'function') return;
    patch<Call>(
      holder,
      name,
      (original) =>
        function (this: unknown, ...args) {
          if (!isOnHost() && patchesApply() && typeof args[0] !== 'number') checkKeptFunction(args[0], changes(args));
          return original.apply(this, args);
        },
    );
  };
  for (const name of READS) watch(binding, name, () => false);
  for (const name of OPENS) watch(binding, name, ([, flags]) => opensForWriting(flags));
  for (const name of CHANGES) watch(binding, name, () => true);
  for (const [name, changes] of Object.entries(JOBS)) watch(binding[name]?.prototype ?? {}, 'run', () => changes);
}

/** Reports or refuses the current call, if it is a test's, and has come through a real function that a module kept. */
export function checkKeptFunction(path: unknown, isChange: boolean): void {
  const target = currentTarget();
  if (target === undefined) return;
  const found = findCaller();
  const { caller, file } = found;
  if (file === undefined || !isTestsCall(found)) return;
  const { onEscape, overlay, passThrough } = target.reach;
  const isPath = typeof path === 'string';
  if (isPath && passThrough?.covers(realSystem().path.resolve(realSystem().cwd(), path))) return;
  // An overlay shows what the real disk has, and a tool that was loaded first may go on reading it.
  if (!isChange && overlay && caller === 'package') return;
  const isDropIn = target === takers.dropIn;
  const escape = {
    kind: 'real function',
    call: `${isChange ? 'A change to' : 'A look at'} ${isPath ? quote(path) : 'a file'}`,
    advice: isDropIn ? DROP_IN_ADVICE : ADVICE,
  };
  // mock-fs would have served the call, so a suite that was written for it is never sound with the real disk's answer.
  const isSerious = isDropIn ? isChange || caller === 'project' : isChange && caller === 'project';
  reportEscape(target, escape, isSerious && onEscape === 'warn' ? 'throw' : onEscape);
}

export function findBinding(name: string): Partial<Record<string, { readonly prototype?: object }>> {
  const { noDeprecation } = process;
  Reflect.set(process, 'noDeprecation', true);
  try {
    return (process as unknown as { binding(name: string): ReturnType<typeof findBinding> }).binding(name);
  } catch {
    return {};
  } finally {
    if (noDeprecation === undefined) Reflect.deleteProperty(process, 'noDeprecation');
    else Reflect.set(process, 'noDeprecation', noDeprecation);
  }
}
