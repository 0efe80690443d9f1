import { builtIn, realSystem } from '../../backends/host/real-system';
import type { FsModule } from '../../engine/node/fs-module';
import { isOwnFile } from '../callers';
import { announceRequest, FACADE_NAMES, facadeFor, facadeNameOf } from '../facades';

/** `mock.module` of `bun:test`. */
export type MockModule = (specifier: string, factory: () => object) => unknown;

/** Makes Bun's `require` and `import` hand out the facades. It has no module hooks, but its mocks do that. */
export function redirectBunLoader(mockModule: MockModule): void {
  const { Module } = realSystem().modules;
  const real = new Map(FACADE_NAMES.map((name) => [name, builtIn(`node:${name}`)]));
  const prototype = Module.prototype as { require: (this: Partial<NodeJS.Module> | undefined, id: string) => unknown };
  const original = prototype.require;
  // Parts of heapfs load only when they are needed.
  prototype.require = function (id) {
    const name = facadeNameOf(id);
    return name !== undefined && isOwnFile(this?.filename ?? '') ? real.get(name) : original.call(this, id);
  };
  const fs = facadeFor('fs') as FsModule;
  const exists = (path: string): Promise<boolean> => new Promise((answer) => fs.exists(path, answer));
  // Only Bun has it.
  Reflect.set(fs.promises, 'exists', exists);
  // Bun does not tell of an `import`.
  announceRequest('node:sqlite');
  for (const name of FACADE_NAMES) {
    mockModule(`node:${name}`, () => {
      const facade = facadeFor(name);
      return Object.defineProperty(facade, 'default', { value: facade, configurable: true });
    });
  }
}
