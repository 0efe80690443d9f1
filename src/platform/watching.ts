/** How a platform's watchers report changes. */
export interface Watching {
  /** Whether the system watches a whole tree itself. Where it does not, Node does so in JavaScript. */
  readonly isNativelyRecursive: boolean;
}

export const linuxWatching: Watching = { isNativelyRecursive: false };
export const darwinWatching: Watching = { isNativelyRecursive: true };
export const windowsWatching: Watching = { isNativelyRecursive: true };
