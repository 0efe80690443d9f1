// heapfs/register, for `import`: as Node's --import, or as a setup file of Vitest.
import type { FileSystem } from '../../engine/file-system/file-system.js';
import { endRegistration, start } from './control.js';

const { __vitest_worker__: worker } = globalThis as {
  __vitest_worker__?: { readonly filepath?: string; readonly ctx: { readonly pool?: string } };
};

if (worker?.ctx.pool?.startsWith('vm')) {
  throw new Error(
    "heapfs/register cannot redirect node:fs in the pools vmThreads and vmForks. Use 'forks' or 'threads'.",
  );
}

/** The file system of this process, or under Vitest of this test file: the real disk, with every change kept in memory. */
export const disk: FileSystem = start(worker?.filepath);

if (worker) (await import('vitest')).afterAll(() => endRegistration());
