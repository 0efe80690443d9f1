const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Needs `--expose-gc`. */
function usedMemory() {
  for (let pass = 0; pass < 3; pass++) globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

module.exports = { median, usedMemory };
