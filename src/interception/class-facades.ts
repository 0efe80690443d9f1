import { realSystem } from '../backends/host/real-system';
import type { FileSystem } from '../engine/file-system/file-system';
import { Dir } from '../engine/node/dir';
import { Dirent } from '../engine/node/dirent';
import type { FsModule } from '../engine/node/fs-module';
import { Stats } from '../engine/node/stats';
import { defineExport, disguise } from './mirror';

type Class = abstract new (...args: never[]) => object;

/** Functions, so that the engine is not loaded before it is needed. */
const OWN_CLASSES: Readonly<Record<string, () => Class>> = { Stats: () => Stats, Dirent: () => Dirent, Dir: () => Dir };

/**
 * Gives the facade `Stats`, `Dirent` and `Dir`. Each has the `prototype` of what the calls give at that moment, and
 * `instanceof` accepts both Node's objects and those of heapfs.
 */
export function addClasses(fs: FsModule, shown: () => FileSystem | undefined): void {
  for (const [name, own] of Object.entries(OWN_CLASSES)) {
    const Real = Reflect.get(realSystem().fs, name) as Class;
    const accepts = (value: unknown): boolean => value instanceof Real || value instanceof own();
    // A class as the proxy's target could have only one prototype.
    const plain = Object.assign(
      disguise(function () {}, Real),
      { prototype: Real.prototype as object },
    );
    const facade: object = new Proxy(plain, {
      get(_, key, receiver): unknown {
        if (key === 'prototype') return (shown() ? own() : Real).prototype;
        return key === Symbol.hasInstance && receiver === facade ? accepts : Reflect.get(plain, key, receiver);
      },
      apply: (_, self, args): unknown => Reflect.apply(Real, self, args),
      construct(_, args, subclass): object {
        if (subclass === facade) return Reflect.construct(Real, args) as object;
        return Reflect.construct(subclass.prototype instanceof Real ? Real : own(), args, subclass) as object;
      },
    });
    defineExport(fs, name, facade);
  }
}
