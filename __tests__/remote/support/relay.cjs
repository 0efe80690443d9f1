// Stands between a file system and a test's server, in a process of its own. It notes each request, and spoils those
// that a rule picks: { method, url?, skip?, times?, fault, headers? }. The fault is a status, or one of FAULTS.
const { fork } = require('node:child_process');
const { once } = require('node:events');
const http = require('node:http');
const { HOST } = require('./servers.cjs');

const FAULTS = {
  /** The server never hears of the request. */
  reset: (request) => request.socket.destroy(),
  silence: (request) => request.resume(),
  /** The server carries the request out, and the client does not learn of it. */
  lostReply: (request, response, forward) => forward((reply) => reply.resume().on('end', () => response.destroy())),
  /** The connection breaks after the first bytes of the reply's body. */
  cutReply: (request, response, forward) =>
    forward((reply) =>
      reply.once('data', (chunk) => {
        response.writeHead(reply.statusCode, reply.headers).write(chunk.subarray(0, 1000), () => response.destroy());
        reply.destroy();
      }),
    ),
};

function relayTo(port) {
  let rules = [];
  const log = [];
  const server = http.createServer((request, response) => {
    const { method, url, headers } = request;
    log.push({ method, url, headers });
    const forward = (onReply) => {
      const onward = http.request({ host: HOST, port, method, path: url, headers }, onReply);
      onward.on('error', () => response.destroy());
      request.on('error', () => onward.destroy()).pipe(onward);
    };
    const fits = (rule) => rule.method === method && url.includes(rule.url ?? '');
    const rule = rules.find((each) => fits(each) && each.skip-- <= 0 && each.times-- > 0);
    if (!rule) forward((reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)));
    else if (FAULTS[rule.fault]) FAULTS[rule.fault](request, response, forward);
    else request.resume().on('end', () => response.writeHead(rule.fault, rule.headers).end());
  });
  server.listen(0, HOST, () => process.send(server.address().port));
  process.on('disconnect', () => process.exit());
  process.on('message', (given) => {
    rules = given.map((rule) => ({ skip: 0, times: Infinity, ...rule }));
    process.send(log.splice(0));
  });
}

async function startRelay(serverPort) {
  const child = fork(__filename, [`${serverPort}`], { execArgv: [] });
  const [port] = await once(child, 'message');
  async function exchange(rules) {
    child.send(rules);
    return (await once(child, 'message'))[0];
  }
  return {
    port,
    /** Runs `action` under these rules, and gives the requests that it made. */
    async watch(rules, action) {
      await exchange(rules);
      try {
        await action();
      } catch (error) {
        await exchange([]);
        throw error;
      }
      return exchange([]);
    },
    stop: () => child.kill(),
  };
}

if (require.main === module) relayTo(Number(process.argv[2]));
module.exports = { startRelay };
