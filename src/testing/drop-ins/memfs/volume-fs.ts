import type * as NodeFs from 'node:fs';
import type { FileSystem } from '../../../engine/file-system/file-system';

type Callback = (error: NodeJS.ErrnoException | null) => void;

/** What memfs has beyond `node:fs`. */
interface Additions {
  /** `mkdirSync` with `recursive: true`. */
  mkdirpSync(this: void, path: NodeFs.PathLike, mode?: NodeFs.Mode): string | undefined;
  /** `mkdir` with `recursive: true`. */
  mkdirp(this: void, path: NodeFs.PathLike, ...rest: [Callback] | [mode: NodeFs.Mode, Callback]): void;
  F_OK: number;
  R_OK: number;
  W_OK: number;
  X_OK: number;
}

/** All of `node:fs`, on a volume. */
export type IFs = typeof NodeFs & Additions;

/**
 * A new object each time, so that a spy or a patch on one leaves the others alone.
 * @internal
 */
export function newFs({ fs }: FileSystem): IFs {
  const { F_OK, R_OK, W_OK, X_OK } = fs.constants;
  const additions: Additions = {
    mkdirpSync: (path, mode) => fs.mkdirSync(path, { mode, recursive: true }),
    mkdirp(path, ...rest) {
      const [mode, callback] = rest.length === 2 ? rest : [undefined, rest[0]];
      fs.mkdir(path, { mode, recursive: true }, callback);
    },
    F_OK,
    R_OK,
    W_OK,
    X_OK,
  };
  return { ...fs, ...additions };
}
