import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** The parts of Node that interception replaces, as they were before. */
export interface RealSystem {
  readonly fs: typeof fs;
  readonly os: typeof os;
  readonly path: typeof path;
  readonly platform: NodeJS.Platform;
  readonly ids: { readonly uid: number; readonly gid: number; readonly groups: readonly number[] };
  readonly cwd: () => string;
  readonly chdir: (directory: string) => void;
}

const REAL_SYSTEM = Symbol.for('heapfs.realSystem.1');

/**
 * The first call records them for every copy of heapfs, because a module that is loaded after interception imports
 * the stand-ins. So interception calls this before it installs anything.
 */
export function realSystem(): RealSystem {
  const holder = globalThis as { [REAL_SYSTEM]?: RealSystem };
  return (holder[REAL_SYSTEM] ??= {
    fs,
    os,
    path,
    platform: process.platform,
    ids: { uid: process.geteuid?.() ?? 0, gid: process.getegid?.() ?? 0, groups: process.getgroups?.() ?? [] },
    cwd: process.cwd.bind(process),
    chdir: process.chdir.bind(process),
  });
}
