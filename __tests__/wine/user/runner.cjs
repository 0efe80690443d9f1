// The functions of whichever runner is running.
module.exports = globalThis.describe ? globalThis : require('node:test');
