export default { test: { include: ['memfs/vitest-*.spec.mjs'], alias: { memfs: 'heapfs/memfs' }, cache: false } };
