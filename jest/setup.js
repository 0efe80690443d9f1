// Only a resolver that does not know the `exports` of package.json finds this file.
throw new Error('heapfs/jest needs Jest 28 or later. With an older Jest, use heapfs/memfs.');
