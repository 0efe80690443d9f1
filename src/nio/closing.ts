/** Runs `action`, then closes the resource. A failure to close is thrown, unless it would hide that of `action`. */
export function closeAfter<T>(resource: { close(): void }, action: () => T): T {
  let result: T;
  try {
    result = action();
  } catch (error) {
    closeQuietly(resource);
    throw error;
  }
  resource.close();
  return result;
}

/** For the way out of an operation that has already failed. */
export function closeQuietly(resource: { close(): void }): void {
  try {
    resource.close();
  } catch {
    // The caller is about to throw the first error, which is the cause.
  }
}
