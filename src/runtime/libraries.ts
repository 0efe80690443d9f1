import type * as Minimatch from 'minimatch';
import type * as Unorm from 'unorm';

/* eslint-disable @typescript-eslint/no-require-imports -- Each is slow to load and seldom needed. */
export const loadMinimatch = (): typeof Minimatch => require('minimatch') as typeof Minimatch;
export const loadUnorm = (): Pick<typeof Unorm, 'nfc' | 'nfd'> => require('unorm') as typeof Unorm;

/** Installs the provider of the `file` scheme. */
export const loadRealDisk = (): void => void require('heapfs/host');
