/** Where Node's major versions differ, heapfs follows the newest release of the one that runs it. */
export const NODE_MAJOR = parseInt(process.versions.node);

/** libuv has been at 1.x for a decade, so its minor version tells its releases apart. */
export const RUNNING_LIBUV = Number(process.versions.uv.split('.')[1]);
export const NEWEST_LIBUV = 52;

const warned = new Set<string>();

/** Emits each of Node's warnings once, as Node does. */
export function warnOnce(message: string, deprecationCode?: string): void {
  if (warned.has(message)) return;
  warned.add(message);
  if (deprecationCode) process.emitWarning(message, 'DeprecationWarning', deprecationCode);
  else process.emitWarning(message);
}
