import { connect } from 'node:net';
import { startFileServer } from '../../../src/entries/http';

const running = [];
afterEach(() => Promise.all(running.splice(0).map((server) => server.close())));

/** A server on loopback for the time of the test. */
export async function serve(rootOrHandler, options?) {
  const server = await startFileServer(rootOrHandler, options);
  running.push(server);
  return {
    server,
    get: (path, headers = {}, method = 'GET') => fetch(server.url + path, { method, headers, redirect: 'manual' }),

    /** Sends the target as it is, where `fetch` would first resolve its dots and backslashes. */
    async raw(target, method = 'GET') {
      const socket = connect(server.port, '127.0.0.1');
      socket.write(`${method} ${target} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n`);
      const [head, body] = Buffer.concat(await socket.toArray())
        .toString()
        .split('\r\n\r\n');
      return { status: Number(head.split(' ')[1]), head, body };
    },
  };
}

export const outcome = async (request) => {
  const response = await request;
  return [response.status, await response.text()];
};
