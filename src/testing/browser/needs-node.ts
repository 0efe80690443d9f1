// What a bundler gets for the entries that need Node.
throw new Error(
  'Only heapfs, heapfs/provider, heapfs/memfs and heapfs/vitest work in a browser. Its other entries need Node.',
);

export {};
