import { describe, test } from 'vitest';

export * from 'heapfs/vitest';
export { afterAll, afterEach, beforeAll, beforeEach, describe, test } from 'vitest';
export const concurrently = (title, declare) => describe(title, () => declare(test.concurrent));
