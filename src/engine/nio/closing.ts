/** Runs `action`, then closes the resource. A failure to close is thrown, unless it would hide that of `action`. */
export function closeAfter<T>(resource: { close(): void }, action: () => T): T {
  let result: T;
  try {
    result = action();
  } catch (error) {
    try {
      resource.close();
    } catch {
      // The first error is the cause.
    }
    throw error;
  }
  resource.close();
  return result;
}
