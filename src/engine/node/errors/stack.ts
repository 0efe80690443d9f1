const ours = new WeakSet<object>();

/** On a function that is only called through another: that other, whose frame is left out of stacks too. */
export const WRAPPER = Symbol('wrapper');

type Entry = ((...args: never[]) => unknown) & { [WRAPPER]?: Entry };

/** Marks an error as one that heapfs made in Node's stead, whose stack may therefore be replaced. */
export function own<T extends Error>(error: T): T {
  ours.add(error);
  return error;
}

/** Restarts the stack of one of our errors at the caller of `entry`. Other errors, such as a user's, keep theirs. */
export function startStackAt<T>(error: T, entry: Entry): T {
  if (!(error instanceof Error) || !ours.has(error)) return error;
  Error.captureStackTrace(error, entry[WRAPPER] ?? entry);
  const { code, name } = error as NodeJS.ErrnoException;
  if (code?.startsWith('ERR_')) error.stack = error.stack?.replace(name, `${name} [${code}]`);
  return error;
}
