import { stripVTControlCharacters } from 'node:util';
import { Configuration, directory, file, newFileSystem, symlink } from '../../../src';
import '../../../src/entries/jest';

const files = {
  'config.json': 'port: 80\nhost: a\n',
  src: { 'index.ts': '', lib: { 'deep.ts': '' } },
  'run.sh': file({ content: Uint8Array.of(0, 1, 2), mode: 0o755 }),
  latest: symlink('src/lib'),
};
const make = (configuration = Configuration.unix()) => newFileSystem(configuration, { files });

function failure(assertion) {
  try {
    assertion();
  } catch (error) {
    return stripVTControlCharacters(error.message);
  }
  throw new Error('The assertion passed.');
}

describe.each(['unix', 'osX', 'windows'])('on %s', (preset) => {
  const disk = make(Configuration[preset]());

  test('entries are found by kind, through links, by string or Path', () => {
    expect(disk).toHaveFile('latest/deep.ts');
    expect(disk).toHaveDirectory(disk.getPath('latest'));
    expect(disk).toHaveSymlink('latest', 'src/lib');
    expect(disk).not.toHaveFile('src');
    expect(disk).not.toHaveFile('config.json/below');
    expect(disk).not.toHaveDirectory('config.json');
    expect(disk).not.toHaveSymlink('src');
    expect(disk).not.toHaveSymlink('latest', 'src');
  });

  test('content is text, bytes or a pattern', () => {
    const pattern = /port/g;
    for (const content of [files['config.json'], pattern, pattern, expect.stringContaining('host')]) {
      expect(disk).toHaveFile('config.json', content);
    }
    for (const content of ['', 'port: 80', /^host/, expect.any(Number)])
      expect(disk).not.toHaveFile('config.json', content);
    expect(disk).toHaveFile('run.sh', Uint8Array.of(0, 1, 2).buffer);
  });

  test('a tree matches exactly, in part, or under a directory', () => {
    const tree = { ...files, 'run.sh': expect.any(String) };
    expect(disk).toMatchTree(tree);
    expect(disk).toMatchTree({ 'index.ts': '', 'lib/deep.ts': '' }, { under: 'src' });
    expect(disk).toMatchTree({ '/work/src/': '' }, { partial: true });
    expect(disk).not.toMatchTree({ ...tree, src: {} });
    expect(disk).not.toMatchTree({ ...tree, more: null });
    expect(disk).not.toMatchTree({}, { under: 'absent' });
  });
});

describe('a failure', () => {
  const disk = make();

  test('shows a diff of text, with carriage returns', () => {
    expect(failure(() => expect(disk).toHaveFile('config.json', 'port: 81\r\nhost: a\n'))).toContain(
      '- port: 81␍\n+ port: 80\n  host: a',
    );
  });

  test('shows where bytes differ', () => {
    expect(failure(() => expect(disk).toHaveFile('run.sh', Uint8Array.of(0, 9)))).toContain(
      'at byte 1.\nExpected: 2 bytes, with 09 there\nReceived: 3 bytes, with 01 02 there',
    );
  });

  test('shows the nearest names and the tree around the path', () => {
    expect(failure(() => expect(disk).toHaveFile('src/Index.js'))).toBe(
      [
        "Expected the file system to have a file 'src/Index.js'.\n",
        "There is no 'Index.js' in '/work/src'. The nearest names are: 'index.ts'.\n",
        '/work/src\n├─ index.ts\n└─ lib/\n   └─ deep.ts',
      ].join('\n'),
    );
  });

  test('stays short for a large directory', () => {
    const many = newFileSystem(undefined, {
      files: Object.fromEntries([...Array(500).keys()].map((n) => [`f${n}`, ''])),
    });
    expect(failure(() => expect(many).toHaveFile('other'))).toMatch(/… and 480 more$/);
  });

  test('says what is there instead', () => {
    expect(failure(() => expect(disk).toHaveSymlink('src'))).toContain("'src' is a directory, not a symbolic link.");
    expect(failure(() => expect(disk).toHaveFile('run.sh/a'))).toContain("'/work/run.sh' is not a directory.");
    expect(failure(() => expect(disk).not.toHaveFile('run.sh'))).toContain("not to have a file 'run.sh', but it does");
  });

  test('lists all that differs from a tree', () => {
    const message = failure(() =>
      expect(disk).toMatchTree({ 'run.sh': file({ mode: 0o644 }), src: directory({ files: { 'index.ts': 'x' } }) }),
    );
    expect(message).toContain("'/work/run.sh' has the mode 0o755, not 0o644.");
    expect(message).toContain("'/work/src/index.ts' has other content");
    expect(message).toContain('not in the tree:\n  /work/config.json\n  /work/latest\n  /work/src/lib/');
  });
});

test('matchers pass permissions and faults, and leave no trace', () => {
  const disk = newFileSystem(undefined, { files: { secret: file({ content: 'a', mode: 0, atime: 0 }) } });
  disk.faults.inject({ op: 'open', code: 'EIO' });
  const trace = disk.trace();
  expect(disk).toHaveFile('secret', 'a');
  expect(trace.operations).toEqual([]);
  expect(disk.fs.statSync('secret').atimeMs).toBe(0);
});

test('wrong arguments throw, also under not', () => {
  expect(() => expect({}).not.toHaveFile('a')).toThrow('must be a FileSystem');
  expect(() => expect(make()).not.toHaveFile(1)).toThrow('path must be a Path or a string');
  expect(() => expect(make()).not.toHaveFile('a', 1)).toThrow('content must be text');
  expect(() => expect(make()).not.toMatchTree({ a: 1 })).toThrow("the value of 'a' must be");
  expect(() => expect(make()).not.toMatchTree({}, { exact: true })).toThrow("unknown option 'exact'");
  expect(() => expect(make()).not.toHaveRead('a')).toThrow('must be a result of disk.trace()');
});

test('toBePortable prints each finding', () => {
  const disk = make();
  expect(disk).toBePortable();
  disk.load({ 'a:b': '' });
  expect(failure(() => expect(disk).toBePortable())).toMatch(/\n\/work\/a:b: on Windows/);
  expect(disk).toBePortable({ platforms: ['linux', 'darwin'] });
});

test('toHaveChangedSince takes any change, or exactly those listed', () => {
  const disk = make();
  const before = disk.snapshot();
  expect(disk).not.toHaveChangedSince(before);
  disk.fs.writeFileSync('new', '');
  disk.fs.rmSync('run.sh');
  expect(disk).toHaveChangedSince(before, { added: ['new'], removed: [disk.getPath('/work/run.sh')] });
  expect(failure(() => expect(disk).not.toHaveChangedSince(before))).toContain(
    'added /work/new\n  removed /work/run.sh',
  );
  expect(failure(() => expect(disk).toHaveChangedSince(before, { added: ['new', 'other'] }))).toContain(
    'Expected, but not so:\n  added /work/other\n\nNot expected:\n  removed /work/run.sh',
  );
});

test('the matchers for a trace count and list operations', () => {
  const disk = make();
  const trace = disk.trace();
  disk.fs.readFileSync('config.json');
  disk.fs.mkdirSync('src/new');
  expect(trace).toHaveRead('*.json', 1);
  expect(trace).toHaveOperation({ op: 'mkdir', path: 'src/*' });
  expect(trace).toHaveOperation({ op: 'rename' }, 0);
  expect(trace).toHaveChangedOnlyIn('src');
  expect(failure(() => expect(trace).toHaveRead('*.json', 2))).toContain(
    '2 times, but it has once:\n  open /work/config',
  );
  expect(failure(() => expect(trace).toHaveRead('run.sh'))).toMatch(/never has. The trace is:[^]*mkdir/);
  expect(failure(() => expect(trace).toHaveChangedOnlyIn('out'))).toContain('outside:\n  mkdir /work/src/new');
});

test('a snapshot is the tree, also inside another value', () => {
  expect({ disk: newFileSystem(Configuration.windows(), { files: { b: '', a: null } }) }).toMatchInlineSnapshot(`
    {
      "disk": C:\\
      └─ work\\
         ├─ a\\
         └─ b,
    }
  `);
});
