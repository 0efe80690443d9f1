import assert from 'node:assert';
import fs from 'node:fs';
import os from 'node:os';

/** What each comparison starts with, in its working directory. */
function prepare() {
  fs.writeFileSync('digits', '0123456789');
  fs.writeFileSync('marked.json', '\ufeff{"a":1}');
  fs.writeFileSync('secret', 'x');
  fs.chmodSync('secret', 0);
  fs.mkdirSync('empty');
  fs.mkdirSync('closed', 0o555);
  fs.mkdirSync('full/inner', { recursive: true });
  fs.writeFileSync('full/inner/leaf', 'leaf');
  for (const [name, target] of Object.entries({ link: 'digits', loop: 'loop', dangling: 'absent', 'to-full': 'full' }))
    fs.symlinkSync(target, name);
}

function listing(directory) {
  const lineOf = (name) => {
    const path = `${directory}/${name}`;
    const stats = fs.lstatSync(path);
    const mode = stats.mode.toString(8);
    if (stats.isSymbolicLink()) return `${name} -> ${fs.readlinkSync(path)}`;
    if (stats.isDirectory()) return [name, mode, listing(path)];
    return `${name} ${mode} ${stats.nlink} ${stats.mode & 0o400 ? fs.readFileSync(path, 'latin1') : stats.size}`;
  };
  return fs.readdirSync(directory).sort().map(lineOf);
}

async function outcomeIn(directory, action, describeError) {
  process.chdir(directory);
  prepare();
  let outcome;
  try {
    outcome = { value: await action() };
  } catch (error) {
    if (error instanceof assert.AssertionError || error instanceof ReferenceError) throw error;
    outcome = { error: describeError(error) };
  }
  return { ...outcome, files: listing(directory) };
}

/** Fails unless `action` gives the same result or error, and leaves the same files, on the real disk and in memory. */
export async function compare(withFileSystem, action, describeError) {
  const start = process.cwd();
  const directory = fs.realpathSync(fs.mkdtempSync(`${os.tmpdir()}/heapfs-sides-`));
  const umask = process.umask(0o022);
  try {
    const inMemory = await withFileSystem({ cwd: directory, onEscape: 'throw' }, () =>
      outcomeIn(directory, action, describeError),
    );
    assert.deepStrictEqual(fs.readdirSync(directory), []);
    assert.deepStrictEqual(inMemory, await outcomeIn(directory, action, describeError));
  } finally {
    process.chdir(start);
    process.umask(umask);
    fs.rmSync(directory, { recursive: true });
  }
}

/** A test's title. */
export const titleOf = (action) => String(action).replace(/\s+/g, ' ').slice(0, 160);
