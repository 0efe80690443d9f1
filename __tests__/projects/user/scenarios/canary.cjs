// A real, empty directory. Tests write to its path, so a write that escapes the memory leaves a trace there.
exports.canary = process.env.HEAPFS_CANARY;
exports.withCanary = { files: { [exports.canary]: {} } };
exports.pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
