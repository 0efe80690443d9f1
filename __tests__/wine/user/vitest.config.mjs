export default { test: JSON.parse(process.env.HEAPFS_VITEST) };
