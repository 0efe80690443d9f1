import {
  Configuration,
  ExplorationError,
  exploreCrashes,
  exploreFaults,
  FileChannel,
  newFileSystem,
} from '../../../../src';
import { errorOf } from '../../../support/outcome';

const fresh = () => newFileSystem(Configuration.unix(), { files: { settings: 'old' } });

function overwrite({ fs }) {
  fs.writeFileSync('settings', 'new');
}

async function replace({ fs }, { syncsFile, syncsDirectory }) {
  await fs.promises.writeFile('settings.tmp', 'new', { flush: syncsFile });
  await fs.promises.rename('settings.tmp', 'settings');
  if (!syncsDirectory) return;
  const directory = await fs.promises.open('.');
  await directory.sync().finally(directory.close);
}

const careful = (disk) => replace(disk, { syncsFile: true, syncsDirectory: true });

function isOldOrNew({ fs }, { finished, failed }) {
  expect(finished || failed === false ? ['new'] : ['old', 'new']).toContain(fs.readFileSync('settings', 'utf8'));
}

describe('exploreFaults', () => {
  test('reports the first operation whose failure breaks the check, and leaves that state', async () => {
    const disk = fresh();
    const error = await errorOf(() => exploreFaults(disk, { run: overwrite, check: isOldOrNew, code: 'ENOSPC' }));
    expect(error).toBeInstanceOf(ExplorationError);
    expect(error).toMatchObject({ operation: { op: 'write', code: 'ENOSPC' }, trace: [{ op: 'open' }], seed: '2' });
    expect(error.message).toContain(
      '  1. open /work/settings (w)\n> 2. write /work/settings 3 bytes: ENOSPC (injected)',
    );
    expect(disk.toJSON()).toEqual({ '/work/settings': '' });

    const run = jest.fn(overwrite);
    const again = await errorOf(() =>
      exploreFaults(fresh(), { run, check: isOldOrNew, code: 'ENOSPC', replay: error.seed }),
    );
    expect([again.message, run.mock.calls.length]).toEqual([error.message, 1]);
  });

  test('fails each operation once, and ends where it began', async () => {
    const disk = fresh();
    const seen = [];
    const check = (state, outcome) => (seen.push(outcome.operation?.op), isOldOrNew(state, outcome));
    expect(await exploreFaults(disk, { run: careful, check })).toEqual({ operations: 8, states: 9 });
    expect(seen).toEqual(['open', 'write', 'fsync', 'close', 'rename', 'open', 'fsync', 'close', undefined]);
    expect(disk.toJSON()).toEqual({ '/work/settings': 'old' });
  });

  test('can be narrowed, and refuses to explore nothing', async () => {
    expect(await exploreFaults(fresh(), { run: careful, check: isOldOrNew, op: 'fsync' })).toMatchObject({
      operations: 2,
    });
    await expect(exploreFaults(fresh(), { run() {}, check() {} })).rejects.toThrow('made no operation');
  });

  test('an error that no fault caused is passed on', async () => {
    await expect(exploreFaults(fresh(), { run: ({ fs }) => fs.statSync('missing'), check() {} })).rejects.toThrow(
      'ENOENT',
    );
  });
});

describe('exploreCrashes', () => {
  test.each([
    ['an overwrite', overwrite, 'open', '1:all'],
    [
      'a rename without fsync',
      (disk) => replace(disk, { syncsFile: false, syncsDirectory: true }),
      'rename',
      '3:names',
    ],
    ['a rename that is never synced', (disk) => replace(disk, { syncsFile: true }), 'rename', '5:durable'],
  ])('catches %s', async (_title, run, op, seed) => {
    const error = await errorOf(() => exploreCrashes(fresh(), { run, check: isOldOrNew }));
    expect(error).toMatchObject({ name: 'ExplorationError', operation: { op }, seed });
    const check = jest.fn(isOldOrNew);
    const again = await errorOf(() => exploreCrashes(fresh(), { run, check, replay: seed }));
    expect([again.message, check.mock.calls.length]).toEqual([error.message, 1]);
  });

  test('passes the careful version, and ends where it began', async () => {
    const disk = fresh();
    expect(await exploreCrashes(disk, { run: careful, check: isOldOrNew })).toEqual({ operations: 5, states: 66 });
    expect(disk.toJSON()).toEqual({ '/work/settings': 'old' });
  });

  test('a torn write is found by a mix, which its seed replays', async () => {
    const start = () => newFileSystem(Configuration.unix(), { files: { page: 'a'.repeat(16_384) } });
    const exploration = {
      run: ({ fs }) => fs.writeFileSync('page', 'b'.repeat(16_384), { flag: 'r+' }),
      check: ({ fs }) => expect(new Set(fs.readFileSync('page')).size).toBe(1),
    };
    const { seed, message } = await errorOf(() => exploreCrashes(start(), exploration));
    expect(message).toContain('keeps a mix');
    await expect(exploreCrashes(start(), { ...exploration, replay: seed })).rejects.toThrow(message);
  });
});

describe('write-file-atomic', () => {
  function loadOn(disk) {
    let writeFileAtomic;
    jest.isolateModules(() => {
      jest.doMock('fs', () => disk.fs);
      writeFileAtomic = jest.requireActual('write-file-atomic');
    });
    jest.dontMock('fs');
    return writeFileAtomic;
  }

  test('leaves the old or the new content, and no temporary file, whichever operation fails', async () => {
    const disk = fresh();
    const write = loadOn(disk);
    const check = (state, outcome) => {
      isOldOrNew(state, outcome);
      expect(state.fs.readdirSync('.')).toEqual(['settings']);
    };
    const { operations } = await exploreFaults(disk, { run: () => write('settings', 'new'), check });
    expect(operations).toBeGreaterThan(5);
  });

  test('is atomic in a crash, but only with its fsync', async () => {
    const disk = fresh();
    const write = loadOn(disk);
    const check = (state) => isOldOrNew(state, {});
    expect((await exploreCrashes(disk, { run: () => write('settings', 'new'), check })).states).toBeGreaterThan(40);
    await expect(
      exploreCrashes(disk, { run: () => write('settings', 'new', { fsync: false }), check }),
    ).rejects.toThrow(ExplorationError);
  });

  test('does not sync the directory, so a crash after it has returned can bring the old content back', async () => {
    const disk = fresh();
    const write = loadOn(disk);
    const error = await errorOf(() => exploreCrashes(disk, { run: () => write('settings', 'new'), check: isOldOrNew }));
    expect([error.message.split('\n')[0], disk.toJSON()]).toEqual([
      'The check fails after a crash that follows the run and keeps only what was synced.',
      { '/work/settings': 'old' },
    ]);
  });
});

describe('what a case leaves open does not reach the next', () => {
  const check = () => {};

  test('a file, which Windows would not replace', async () => {
    const disk = newFileSystem(Configuration.windows(), { files: { settings: 'old' } });
    function run({ fs }) {
      const fd = fs.openSync('settings', 'r');
      fs.readSync(fd, Buffer.alloc(3));
      fs.closeSync(fd);
      fs.writeFileSync('settings.tmp', 'new');
      fs.renameSync('settings.tmp', 'settings');
    }
    expect(await exploreFaults(disk, { run, check })).toEqual({ operations: 7, states: 8 });
  });

  test('a lock', async () => {
    function run(disk) {
      const channel = FileChannel.open(disk.getPath('settings'), 'WRITE');
      channel.lock();
      channel.write(Buffer.from('new'));
      channel.close();
    }
    expect(await exploreFaults(fresh(), { run, check, op: 'write' })).toEqual({ operations: 1, states: 2 });
  });

  test('nor outlive a crash, while a file that was open before stays so', async () => {
    const disk = fresh();
    const earlier = disk.fs.openSync('settings', 'r');
    disk.faults.setMaxOpenFiles(2);
    const leak = ({ fs }) => fs.openSync('log', 'a');
    expect(await exploreCrashes(disk, { run: leak, check: leak, mixes: 0 })).toEqual({ operations: 1, states: 6 });
    expect(disk.fs.readFileSync(earlier, 'utf8')).toBe('old');
  });
});

test('exploreFaults refuses to replay an operation that the run does not make', async () => {
  const exploration = { run: overwrite, check: () => {} };
  expect(await exploreFaults(fresh(), { ...exploration, replay: '4' })).toEqual({ operations: 0, states: 1 });
  await expect(exploreFaults(fresh(), { ...exploration, replay: '5' })).rejects.toThrow('of this same run');
});
