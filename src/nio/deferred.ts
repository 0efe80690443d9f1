import type * as nio from './index';

// heapfs loads in every test file and most never use this face, so its code loads when one of these names is first
// read. That may be after `jest.resetModules()`, which gives the face its own copy of each module that it imports.
// So nothing in `nio/` may rely on the identity of a class or a constant from another folder.

let loaded: typeof nio | undefined;

export function loadNio(): typeof nio {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return (loaded ??= require('./index') as typeof nio);
}

/** Holds an export's place until the loop below makes it a getter. */
const LATER = undefined as never;

/** An immutable path of one file system. Get one from `FileSystem.getPath`. */
export const Path: typeof nio.Path = LATER;
export type Path = nio.Path;

// The casts say what CommonJS's untyped `exports` holds: the names above.
for (const [name, value] of Object.entries(exports as object)) {
  if (value === LATER) Object.defineProperty(exports, name, { get: () => loadNio()[name as keyof typeof nio] });
}
