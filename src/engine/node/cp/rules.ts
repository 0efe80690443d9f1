import type { Refusal } from './refusals';

/** What becomes of a file that is in the way. It sums up the options `force` and `errorOnExist`. */
export type OnClash = 'replace' | 'keep' | 'refuse';

/**
 * What a copier has found out about one source and its destination. The ways in which Node copies obey the same rules,
 * but do not all look at the same things. What a copier does not look at is absent, and so is never refused.
 */
export interface Findings {
  readonly isSameFile?: boolean;
  /** Present if the destination exists. */
  readonly kinds?: readonly [source: 'directory' | 'other', destination: 'directory' | 'other'];
  readonly isInsideSource?: boolean;
  readonly needsRecursion?: boolean;
  /** Whether the destination exists, and `OnClash` applies to it. */
  readonly isTaken?: boolean;
  /** For a link that replaces a link: whether the new target holds the old one. */
  readonly enclosesOldTarget?: boolean;
  /** The reverse. It is asked last, because finding it out can fail. */
  readonly isInOldTarget?: () => boolean;
}

interface Policy {
  readonly recursive: boolean;
  readonly onClash: OnClash;
}

/** Where several apply, the first is reported. */
const RULES: readonly (readonly [Refusal, (found: Findings, policy: Policy) => boolean | undefined])[] = [
  ['sameFile', (found) => found.isSameFile],
  ['directoryOntoOther', ({ kinds }) => kinds?.join() === 'directory,other'],
  ['otherOntoDirectory', ({ kinds }) => kinds?.join() === 'other,directory'],
  ['intoItself', (found) => found.isInsideSource === true || found.enclosesOldTarget],
  ['notRecursive', (found, { recursive }) => found.needsRecursion && !recursive],
  ['exists', (found, { onClash }) => found.isTaken && onClash === 'refuse'],
  ['linkOntoItsAncestor', (found) => found.isInOldTarget?.()],
];

/** Why the copy may not be made, if it may not. */
export function brokenRule(found: Findings, policy: Policy): Refusal | undefined {
  return RULES.find(([, applies]) => applies(found, policy))?.[0];
}

export function kindsOf(isDirectory: boolean, destination: { readonly kind: string } | undefined): Findings['kinds'] {
  return destination && [isDirectory ? 'directory' : 'other', destination.kind === 'directory' ? 'directory' : 'other'];
}
