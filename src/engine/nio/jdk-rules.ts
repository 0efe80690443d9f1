import type { PlatformName } from '../platform/platform';

/** Where the JDK of one platform does more, or less, than pass a call on to the system. */
export interface JdkRules {
  /** Whether `dos:readonly` is the write bit that `stat` shows, and keeps a file from being deleted. */
  readonly hasReadOnlyAttribute: boolean;
  /** Whether `dos:hidden` hides a file, rather than a dot at the start of its name. */
  readonly hasHiddenAttribute: boolean;
  /** Whether the ids that `stat` shows say who owns a file. */
  readonly hasOwnerIds: boolean;
  /** Whether a directory can be opened as a file, to fail only when it is read. */
  readonly opensDirectories: boolean;
  /** Whether `DELETE_ON_CLOSE` takes the name away as soon as the file is open. */
  readonly deletesAtOpen: boolean;
}

const POSIX: JdkRules = {
  hasReadOnlyAttribute: false,
  hasHiddenAttribute: false,
  hasOwnerIds: true,
  opensDirectories: true,
  deletesAtOpen: true,
};

export const jdkRules: Readonly<Record<PlatformName, JdkRules>> = {
  linux: POSIX,
  darwin: POSIX,
  win32: {
    hasReadOnlyAttribute: true,
    hasHiddenAttribute: true,
    hasOwnerIds: false,
    opensDirectories: false,
    deletesAtOpen: false,
  },
};
