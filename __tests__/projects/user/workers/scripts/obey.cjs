// Runs each function that it is sent as text, with `require` and a value, and answers with the outcome.
const { parentPort } = require('node:worker_threads');

parentPort.on('message', async ({ source, data }) => {
  try {
    parentPort.postMessage({ value: await (0, eval)(`(${source})`)(require, data) });
  } catch ({ message, code, syscall, path }) {
    parentPort.postMessage({ error: { message, code, syscall, path } });
  }
});
