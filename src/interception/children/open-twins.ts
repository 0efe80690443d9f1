/** The twins whose real folders exist. */
export const openTwins = new Set<{ close(): void }>();

/** For the end of a test file or of the process, when not even a child from `beforeAll` may keep its twin. */
export function closeTwins(): void {
  openTwins.forEach((twin) => twin.close());
}
