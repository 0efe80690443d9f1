/** Runs each action whatever the others do, and then throws the first error, if there was one. */
export function runAll(actions: Iterable<() => void>): void {
  const errors: unknown[] = [];
  for (const action of [...actions]) {
    try {
      action();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}
