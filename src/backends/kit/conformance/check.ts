import type { Bench } from './bench';

/** What a store can do beyond reading, listing and `stat`. All but `space` and `changeDirectory` need `write` too. */
export const PROVIDER_FEATURES = Object.freeze([
  /** Files are written from start to end, and show by the time they are closed. Entries are made and removed. */
  'write',
  'append',
  /** A file is read and written at any position, and truncated to any size. */
  'randomWrite',
  /** A write shows before its file is closed. */
  'immediateWrites',
  /** A file is renamed, and replaces one that is there. */
  'rename',
  'renameDirectory',
  /** An open file stays usable when it is renamed or removed. */
  'openFilesOutliveNames',
  /** `device` and `inode` identify a file, whatever its name. */
  'fileKeys',
  'symbolicLinks',
  'hardLinks',
  /** Modes are stored. */
  'permissions',
  /** Modes are obeyed. */
  'enforcedPermissions',
  /** The modification time can be set. */
  'setTimes',
  /** Watchers hear of a change within the call that makes it. */
  'watch',
  'space',
  'changeDirectory',
] as const);

/** One of `PROVIDER_FEATURES`. */
export type ProviderFeature = (typeof PROVIDER_FEATURES)[number];

/** @internal */
export interface Check {
  readonly name: string;
  readonly needs: readonly ProviderFeature[];
  /** It is only for providers that lack this. */
  readonly unless?: ProviderFeature;
  run(this: void, bench: Bench): void;
}

/** @internal */
export function check(name: string, needs: readonly ProviderFeature[], run: Check['run']): Check {
  return { name, needs, run };
}
