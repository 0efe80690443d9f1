import { braceExpand, Minimatch } from 'minimatch';

export const loadMinimatch = (): object => ({ braceExpand, Minimatch });

/** The browser's own tables, since those of unorm would add a fifth to the bundle. */
export const loadUnorm = (): object => ({
  nfc: (text: string) => text.normalize('NFC'),
  nfd: (text: string) => text.normalize('NFD'),
});

/** `HAS_REAL_DISK` keeps the engine from asking. */
export function loadRealDisk(): never {
  throw new Error('A browser has no real disk.');
}
