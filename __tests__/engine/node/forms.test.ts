import { promisify } from 'node:util';
import { AsyncLocalStorage } from 'node:async_hooks';
import { onMemoryAndDisk, sameAsDisk } from '../../support/on-memory-and-disk';
import { codeOf, errorOf, outcomeOf } from '../../support/outcome';

/** Node's own frames come first in its stacks. */
const firstOwnFrame = (error) =>
  error.stack.split('\n').find((line) => /^\s+at /.test(line) && !line.includes('node:'));

onMemoryAndDisk('a stack starts at the caller', async (fs) => {
  function theCaller(path) {
    fs.readFileSync(path);
  }
  async function theAwaiter() {
    await fs.promises.stat('missing');
  }
  expect(firstOwnFrame(await errorOf(() => theCaller('missing')))).toContain('theCaller');
  expect(firstOwnFrame(await errorOf(theAwaiter))).toContain('theAwaiter');
  const wrong = await errorOf(() => theCaller(true));
  expect(firstOwnFrame(wrong)).toContain('theCaller');
  expect([String(wrong), wrong.stack].map((text) => text.split(':')[0])).toEqual(
    Array(2).fill('TypeError [ERR_INVALID_ARG_TYPE]'),
  );
});

onMemoryAndDisk(
  'an asynchronous call finishes after every tick and microtask, in the context that made it',
  async (fs) => {
    const order = [];
    const storage = new AsyncLocalStorage();
    const done = storage.run('context', () => [
      new Promise((resolve) => fs.stat('.', () => resolve(order.push(storage.getStore())))),
      fs.promises.stat('.').then(() => order.push(storage.getStore())),
    ]);
    for (let turn = 0; turn < 50; turn++) await new Promise((resolve) => process.nextTick(resolve));
    order.push('ticks');
    await Promise.all(done);
    expect(order).toEqual(['ticks', 'context', 'context']);
  },
);

sameAsDisk('callbacks get as many arguments', async (fs) => {
  fs.writeFileSync('file', 'content');
  const fd = fs.openSync('file', 'r');
  const calls = [
    ['access', 'file'],
    ['access', 'missing'],
    ['chmod', 'file', 0o644],
    ['writeFile', 'other', ''],
    ['mkdir', 'a'],
    ['mkdir', 'b/c', { recursive: true }],
    ['mkdir', 'b', { recursive: true }],
    ['readFile', 'missing'],
    ['exists', 'file'],
    ['exists', 5],
    ['read', fd, Buffer.alloc(2), 0, 2, 0],
    ['read', fd, { buffer: Buffer.alloc(3) }],
    ['read', fd, Buffer.alloc(1)],
    ['write', fd, 'text'],
    ['writev', fd, [Buffer.alloc(1)]],
    ['readv', fd, [Buffer.alloc(1)]],
    ['truncate', 'other'],
    ['rm', 'other'],
    ['rm', 'b', { recursive: true }],
    ['close', fd],
  ];
  const results = {};
  for (const [index, [name, ...args]] of calls.entries()) {
    const given = await new Promise((resolve) => fs[name](...args, (...all) => resolve(all)));
    results[`${index} ${name}`] = given.map((value) => value?.code ?? String(value));
  }
  return results;
});

sameAsDisk('util.promisify names the results of reads and writes', async (fs) => {
  const fd = fs.openSync('file', 'w+');
  const results = [
    await promisify(fs.write)(fd, 'text'),
    await promisify(fs.writev)(fd, [Buffer.from('s')]),
    await promisify(fs.read)(fd, Buffer.alloc(2), 0, 2, 0),
    await promisify(fs.readv)(fd, [Buffer.alloc(2)], 3),
  ];
  fs.closeSync(fd);
  return results;
});

sameAsDisk('an aborted signal stops a read or write before it starts', async (fs) => {
  const signal = AbortSignal.abort('why');
  const actions = [promisify(fs.writeFile), promisify(fs.appendFile), fs.promises.writeFile].map(
    (write) => () => write('file', 'x', { signal }),
  );
  actions.push(
    () => promisify(fs.readFile)('missing', { signal }),
    () => fs.promises.readFile('missing', { signal }),
  );
  const errors = await Promise.all(actions.map(errorOf));
  return [errors.map(({ name, code, message, cause }) => [name, code, message, cause]), fs.readdirSync('.')];
});

sameAsDisk('a signal that aborts just after the call leaves an empty file', async (fs) => {
  const controller = new AbortController();
  const writing = errorOf(() => fs.promises.writeFile('file', ['x'], { signal: controller.signal }));
  controller.abort();
  return [(await writing).code, fs.readFileSync('file', 'utf8')];
});

sameAsDisk('an iterable is written up to its first fault', async (fs) => {
  async function* failing() {
    yield '6869';
    yield new Uint16Array([0x2121]);
    throw new Error('from the source');
  }
  return [
    await outcomeOf(() => fs.promises.writeFile('one', failing(), 'hex')),
    await outcomeOf(() => fs.promises.writeFile('two', ['a', 5])),
    ['one', 'two'].map((name) => fs.readFileSync(name, 'utf8')),
  ];
});

sameAsDisk('text is written and read in every encoding', (fs) =>
  ['ascii', 'latin1', 'binary', 'utf8', 'UTF-8', 'utf16le', 'ucs2', 'base64', 'base64url', 'hex'].map((encoding) => {
    fs.writeFileSync('file', 'c0fé\ud800_+', encoding);
    const fd = fs.openSync('file', 'a');
    fs.writeSync(fd, 'abcd', null, encoding);
    fs.closeSync(fd);
    return [fs.readFileSync('file', 'hex'), fs.readFileSync('file', encoding), fs.readdirSync('.', encoding)];
  }),
);

sameAsDisk('readFile fills a buffer that it is given, where Node does', async (fs) => {
  fs.writeFileSync('file', 'content');
  const supplies = [Buffer.alloc(10, '.'), Buffer.alloc(2), (size) => new Uint8Array(size + 1), () => 5, 5];
  const results = [];
  for (const buffer of supplies) {
    for (const read of [fs.readFileSync, promisify(fs.readFile), fs.promises.readFile])
      results.push(await outcomeOf(() => read('file', { buffer })));
  }
  return [results, String(supplies[0])];
});

sameAsDisk('ftruncate checks its length, then its callback', (fs) => {
  const fd = fs.openSync('file', 'w');
  return Promise.all(
    [
      [fd, ''],
      [fd, 1],
      ['fd', 1],
    ].map((args) => outcomeOf(() => fs.ftruncate(...args))),
  );
});

sameAsDisk("the path of Dir's prototype is refused from Node 22", (fs) => codeOf(() => fs.Dir.prototype.path));
