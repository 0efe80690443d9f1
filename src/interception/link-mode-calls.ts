import { realSystem } from '../backends/host/real-system';
import type { Call } from '../engine/node/forms';
import type { Route } from './fs-facade';
import { defineExport, disguise } from './mirror';
import { inFormOf } from './pass-through';
import { toRealArguments } from './real-disk';
import { currentView } from './view';

/** Gives a facade `lchmod` and `lchmodSync` while macOS is in view, on a host that lacks them. */
export function addLinkModeCalls(fs: object, route: Route, dispatcherFor: (name: string) => Call): void {
  for (const name of ['lchmod', 'lchmodSync'].filter((each) => !Reflect.get(fs, each))) {
    let call: Call | undefined;
    const make = (): Call => {
      const inMemory = dispatcherFor(name);
      const either: Call = (...args) =>
        route(name, [...args]) ? inMemory(...args) : inFormOf(false, name, args, () => onRealDisk(name, args));
      return disguise(either, { name, length: name === 'lchmod' ? 3 : 2 });
    };
    Object.defineProperty(fs, name, {
      enumerable: true,
      configurable: true,
      get: () => (currentView()?.platform.constants.O_SYMLINK === undefined ? undefined : (call ??= make())),
      // graceful-fs copies this descriptor, and then assigns a stand-in, which must stay in its copy.
      set(this: object, value: unknown) {
        defineExport(this, name, value);
      },
    });
  }
}

/** The links of such a host have no mode of their own. */
function onRealDisk(name: string, args: unknown[]): void {
  const { fs } = realSystem();
  // Node checks both.
  const [path, mode] = toRealArguments(name, args) as [string, number];
  if (!fs.lstatSync(path).isSymbolicLink()) fs.chmodSync(path, mode);
}
