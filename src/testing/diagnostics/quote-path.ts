/** A path as a failure shows it. `quote` would double each backslash. */
export function quotePath(path: string): string {
  return `'${path}'`;
}
