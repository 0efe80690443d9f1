import { describe, test } from 'node:test';

export * from 'heapfs/node-test';
export { after as afterAll, afterEach, before as beforeAll, beforeEach, describe, test } from 'node:test';
export const concurrently = (title, declare) => describe(title, { concurrency: 5 }, () => declare(test));
