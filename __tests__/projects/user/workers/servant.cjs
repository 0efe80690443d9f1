const { once } = require('node:events');
const { Worker } = require('node:worker_threads');

const OBEY = require.resolve('./scripts/obey.cjs');

/** A worker that runs the functions which it is given. They can use nothing but their arguments. */
class Servant extends Worker {
  constructor(options) {
    super(OBEY, options);
  }

  async run(action, data) {
    this.postMessage({ source: String(action), data });
    const [{ value, error }] = await once(this, 'message');
    if (error) throw Object.assign(new Error(), error);
    // Under Jest, a message's objects are of another realm.
    return value === undefined ? value : JSON.parse(JSON.stringify(value));
  }
}

async function inWorker(action, data, options) {
  const servant = new Servant(options);
  try {
    return await servant.run(action, data);
  } finally {
    await servant.terminate();
  }
}

module.exports = { OBEY, Servant, inWorker };
