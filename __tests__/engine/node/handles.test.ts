import { onMemoryAndDisk, sameAsDisk } from '../../support/on-memory-and-disk';
import { outcomeOf } from '../../support/outcome';

sameAsDisk('a closed FileHandle refuses each method by name', async (fs) => {
  const handle = await fs.promises.open('file', 'w+');
  const events = [];
  handle.on('close', () => events.push('close'));
  await Promise.all([handle.close(), handle.close()]);
  const methods =
    'appendFile chmod chown datasync sync read readv readFile stat truncate utimes write writev writeFile close';
  return [events, handle.fd, await Promise.all(methods.split(' ').map((name) => outcomeOf(() => handle[name]())))];
});

onMemoryAndDisk('closing a FileHandle waits for the calls under way', async (fs) => {
  const handle = await fs.promises.open('file', 'w');
  const { fd } = handle;
  const writing = handle.writeFile(['a', 'b']);
  const closing = handle.close();
  expect(handle.fd).toBe(fd);
  await Promise.all([writing, closing]);
  expect([handle.fd, fs.readFileSync('file', 'utf8')]).toEqual([-1, 'ab']);
});

onMemoryAndDisk('the whole-file calls take a FileHandle, and go on from its position', async (fs) => {
  const handle = await fs.promises.open('file', 'w+');
  await fs.promises.writeFile(handle, 'one ');
  await fs.promises.appendFile(handle, 'two');
  expect(await fs.promises.readFile(handle, 'utf8')).toBe('');
  const result = await handle.read({ position: 4 });
  expect([Object.getPrototypeOf(result), result.bytesRead, result.buffer.length]).toEqual([null, 3, 16_384]);
  await handle[Symbol.asyncDispose]();
  expect(handle.fd).toBe(-1);
});

sameAsDisk('a Dir queues asynchronous calls, and refuses others meanwhile', async (fs) => {
  fs.writeFileSync('only', '');
  const listing = fs.opendirSync('.');
  const first = listing.read();
  const meanwhile = [outcomeOf(() => listing.readSync()), outcomeOf(() => listing.closeSync())];
  const results = [(await first).name, await new Promise((resolve) => listing.read((...args) => resolve(args)))];
  await new Promise((resolve) => listing.close(resolve));
  const after = [() => listing.read(), () => listing.read(() => {}), () => listing.close(), () => listing.closeSync()];
  return [
    results,
    await Promise.all([...meanwhile, ...after.map(outcomeOf)]),
    await outcomeOf(() => fs.opendirSync('.', { bufferSize: 0 })),
  ];
});

onMemoryAndDisk('a recursive Dir follows no link, and leaving its loop closes it', async (fs) => {
  fs.mkdirSync('top/a/b', { recursive: true });
  fs.symlinkSync('a', 'top/link');
  const paths = [];
  for await (const entry of await fs.promises.opendir('top', { recursive: true }))
    paths.push(`${entry.parentPath}/${entry.name}`);
  expect(paths.sort()).toEqual(['top/a', 'top/a/b', 'top/link']);

  const listing = fs.opendirSync('top');
  for await (const entry of listing) if (entry) break;
  expect(() => listing.readSync()).toThrow('Directory handle was closed');
});

sameAsDisk('a recursive readdir has an order, and follows links, in each form', async (fs) => {
  for (const path of ['top/a/x/deep', 'top/b/y', 'outside/z']) fs.mkdirSync(path, { recursive: true });
  fs.symlinkSync('../outside', 'top/link');
  fs.symlinkSync('nowhere', 'top/dangling');
  fs.symlinkSync('.', 'outside/z/loop');
  const callback = (...args) => new Promise((resolve) => fs.readdir(...args, (_error, entries) => resolve(entries)));
  const results = [];
  for (const list of [fs.readdirSync, callback, fs.promises.readdir]) {
    results.push(await list('./top/', { recursive: true }));
    results.push(
      (await list('./top/', { recursive: true, withFileTypes: true })).map((entry) => [entry.parentPath, entry.name]),
    );
  }
  return results;
});

sameAsDisk('a recursive readdir spells the path of a directory that it cannot read', (fs) => {
  fs.mkdirSync('top/a/locked', { recursive: true });
  fs.chmodSync('top/a/locked', 0o111);
  const paths = ['top', 'top/', 'top//', './top/.'];
  return Promise.all(paths.map((path) => outcomeOf(() => fs.readdirSync(path, { recursive: true }))));
});

onMemoryAndDisk(
  'a disposable temporary directory is removed whole, from wherever, and twice without harm',
  async (fs, _dir, host) => {
    // Node has these from version 24, and heapfs on every version.
    if (host.isReal && !fs.mkdtempDisposableSync) return;
    const [now, later] = [fs.mkdtempDisposableSync('a-'), await fs.promises.mkdtempDisposable('b-')];
    for (const { path } of [now, later]) fs.writeFileSync(`${path}/file`, '');
    fs.mkdirSync('elsewhere');
    host.chdir('elsewhere');
    now[Symbol.dispose]();
    now.remove();
    await later[Symbol.asyncDispose]();
    await later.remove();
    expect(fs.readdirSync('..')).toEqual(['elsewhere']);
  },
);

sameAsDisk('a recursive removal that meets one obstacle reports it', async (fs) => {
  const callback = (...args) =>
    new Promise((resolve, reject) => fs.rm(...args, (error) => (error ? reject(error) : resolve())));
  const results = [];
  for (const [index, remove] of [fs.rmSync, callback, fs.promises.rm].entries()) {
    for (const mode of [0o500, 0o300, 0o600, 0]) {
      const top = `top-${index}-${mode}`;
      fs.mkdirSync(`${top}/locked`, { recursive: true });
      fs.writeFileSync(`${top}/locked/file`, '');
      fs.chmodSync(`${top}/locked`, mode);
      results.push([top, await outcomeOf(() => remove(top, { recursive: true, force: true }))]);
    }
  }
  return results;
});
