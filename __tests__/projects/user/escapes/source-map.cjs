// Tools, and Node itself, read real files for their own purposes in the middle of a test.
const assert = require('node:assert');
const { once } = require('node:events');
const http2 = require('node:http2');
const { withFileSystem } = require('heapfs/node-test');

withFileSystem({}, async () => {
  assert.throws(require('./mapped.cjs'), ({ stack }) => /original\.ts:7/.test(stack));

  // Node serves such a file in native code, so it must be the real one.
  const server = http2.createServer().on('stream', (stream) => stream.respondWithFile(__filename));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = http2.connect(`http://127.0.0.1:${server.address().port}`);
  assert.match((await client.request().toArray()).join(''), /this very line/);
  for (const each of [client, server]) each.close();
});
