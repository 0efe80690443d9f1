import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import '../../../src/entries/host';
import { Files, FileSystems } from '../../../src/index';
import { makeScratchDirectory, removeScratchDirectory } from '../../support/scratch';
import { mixedBytes } from './archives';

/** Skips without the programs, but never in CI. */
const describeWith = (...programs) =>
  process.env.CI === 'true' || programs.every((program) => !spawnSync(program, ['-h']).error)
    ? describe
    : describe.skip;

const FILES = {
  '/a.txt': 'alpha '.repeat(1000),
  '/d/ü 日本.txt': 'beta',
  '/empty': null,
  '/nothing': '',
  '/run.sh': 'x',
};
const TIME = 1_600_000_001;

let directory;
beforeEach(() => (directory = makeScratchDirectory()));
afterEach(() => removeScratchDirectory(directory));

const at = (...names) => path.join(directory, ...names);

function run(program, args, options = {}) {
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  return execFileSync(program, args, { cwd: directory, env, stdio: 'pipe', ...options });
}

function withZip(action, env = {}) {
  const zip = FileSystems.newFileSystem(`jar:${pathToFileURL(at('test.zip'))}`, env);
  try {
    return action(zip);
  } finally {
    zip.close();
  }
}

function fill(target, root) {
  for (const [name, content] of Object.entries(FILES)) {
    target.mkdirSync(root + (content === null ? name : path.posix.dirname(name)), { recursive: true });
    if (content !== null) target.writeFileSync(root + name, content);
  }
  target.chmodSync(`${root}/run.sh`, 0o751);
  target.utimesSync(`${root}/run.sh`, TIME, TIME);
}

function expectFiles(source, root) {
  for (const [name, content] of Object.entries(FILES)) {
    expect(content === null ? source.readdirSync(root + name) : source.readFileSync(root + name, 'utf8')).toEqual(
      content ?? [],
    );
  }
  expect(source.statSync(`${root}/run.sh`)).toMatchObject({ mode: 0o100751, mtimeMs: TIME * 1000 });
}

function edit(zip) {
  zip.fs.writeFileSync('added', 'gamma');
  zip.fs.renameSync('a.txt', 'd/moved');
  zip.fs.utimesSync('d/moved', 1e9, 1e9);
}

describeWith('zip', 'unzip')('Info-ZIP', () => {
  const zip = (...args) => (fill(fs, at('tree')), run('zip', ['-qr', ...args, '.'], { cwd: at('tree') }));

  test.each(['DEFLATED', 'STORED'])('extracts what we write as %s', (compressionMethod) => {
    withZip((zip) => fill(zip.fs, ''), { create: true, compressionMethod });
    run('unzip', ['-q', 'test.zip', '-d', 'out']);
    expectFiles(fs, at('out'));
  });

  test.each([
    ['plain', () => zip(at('test.zip'))],
    ['stored', () => zip('-0', at('test.zip'))],
    ['ZIP64', () => zip('-fz', at('test.zip'))],
    ['streamed', () => fs.writeFileSync(at('test.zip'), zip('-'))],
    ['after a script', () => fs.writeFileSync(at('test.zip'), Buffer.concat([Buffer.from('#!/bin/sh\n'), zip('-')]))],
  ])('we read its archive (%s), and it reads our changes', (_, make) => {
    make();
    withZip((zip) => (expectFiles(zip.fs, ''), edit(zip)));
    run('unzip', ['-q', 'test.zip', '-d', 'out']);
    expect(fs.readFileSync(at('out/d/moved'), 'utf8')).toBe(FILES['/a.txt']);
    expect(fs.statSync(at('out/d/moved')).mtimeMs).toBe(1e12);
    expect(fs.readFileSync(at('out/added'), 'utf8')).toBe('gamma');
  });

  test('encrypted entries are refused, and survive a rewrite', () => {
    zip('-P', 'secret', at('test.zip'));
    withZip((zip) => (expect(() => zip.fs.readFileSync('a.txt')).toThrow('encrypted'), edit(zip)));
    expect(String(run('unzip', ['-p', '-P', 'secret', 'test.zip', 'd/moved']))).toBe(FILES['/a.txt']);
  });

  test('a link is still one after a rewrite', () => {
    fs.symlinkSync('target', at('link'));
    run('zip', ['-qy', 'test.zip', 'link']);
    withZip((zip) => zip.fs.chmodSync('link', 0o700));
    run('unzip', ['-q', 'test.zip', '-d', 'out']);
    expect(fs.readlinkSync(at('out/link'))).toBe('target');
  });

  test.each([-86_400, 2 ** 31 + 1, 4_000_000_001])('a time of %d seconds is read as that', (time) => {
    fs.writeFileSync(at('dated'), '');
    fs.utimesSync(at('dated'), new Date(time * 1000), new Date(time * 1000));
    run('zip', ['-q', 'test.zip', 'dated']);
    expect(withZip((zip) => zip.fs.statSync('dated').mtimeMs)).toBe(time * 1000);
  });

  test('a split archive is refused', () => {
    fs.writeFileSync(at('large'), Buffer.alloc(100_000));
    run('zip', ['-q0', '-s', '64k', 'test.zip', 'large']);
    expect(() => withZip(() => {})).toThrow('split archive');
  });
});

describeWith('7zz')('7-Zip', () => {
  test.each([
    ['Deflate64', 9, 300_000],
    ['Deflate64', 9, 9_000_000],
    ['BZip2', 12, 300_000],
    ['LZMA', 14, 300_000],
    ['LZMA:eos=off', 14, 300_000],
  ])(
    'we read %s (method %d, %d bytes), and it reads the entry after a rewrite',
    (name, method, size) => {
      const content = mixedBytes(size);
      fs.writeFileSync(at('data'), content);
      run('7zz', ['a', `-mm=${name}`, '-mx=1', 'test.zip', 'data']);
      withZip((zip) => {
        expect(Files.getAttribute(zip.getPath('data'), 'zip:method')).toBe(method);
        expect(zip.fs.readFileSync('data').equals(content)).toBe(true);
        zip.fs.renameSync('data', 'moved');
      });
      expect(run('7zz', ['x', '-so', 'test.zip', 'moved'], { maxBuffer: size * 2 }).equals(content)).toBe(true);
    },
    30_000,
  );
});

describeWith('python3')("Python's zipfile", () => {
  // `python3` may be a version manager's script, which takes far longer to start than Python does.
  let program;
  beforeAll(() => (program = String(execFileSync('python3', ['-c', 'import sys; print(sys.executable)'])).trim()));
  const python = (...lines) => String(run(program, ['-S', '-c', ['import io, json, zipfile', ...lines].join('\n')]));

  test('reads what we write', () => {
    withZip((zip) => fill(zip.fs, ''), { create: true });
    const report = python(
      'z = zipfile.ZipFile("test.zip")',
      'files = {"/" + i.filename: z.read(i).decode() for i in z.infolist()}',
      'print(json.dumps([files, z.getinfo("run.sh").external_attr >> 16]))',
    );
    const files = { ...FILES, '/empty': undefined, '/empty/': '', '/d/': '' };
    expect(JSON.parse(report)).toEqual([files, 0o100751]);
  });

  test('we read its archive, and it reads our changes', () => {
    python(
      'with zipfile.ZipFile("test.zip", "w", zipfile.ZIP_DEFLATED) as z:',
      '  z.comment = b"about"',
      '  z.writestr("a.txt", "alpha", zipfile.ZIP_BZIP2)',
      '  with z.open("d/\\u00fc", "w", force_zip64=True) as f: f.write(b"beta")',
    );
    withZip((zip) => {
      expect(zip.fs.readFileSync('d/ü', 'utf8')).toBe('beta');
      expect(zip.fs.readFileSync('a.txt', 'utf8')).toBe('alpha');
      edit(zip);
    });
    const report = python(
      'z = zipfile.ZipFile("test.zip")',
      'print(json.dumps([z.comment.decode()] + [[n, z.read(n).decode()] for n in z.namelist()]))',
    );
    expect(JSON.parse(report)).toEqual(['about', ['d/moved', 'alpha'], ['d/ü', 'beta'], ['added', 'gamma']]);
  });

  test.each(['ZIP_BZIP2', 'ZIP_LZMA'])('we read %s, and notice a wrong size or damage', (method) => {
    python(
      `with zipfile.ZipFile("test.zip", "w", zipfile.${method}) as z:`,
      '  for name in ["good", "longer", "shorter", "cut"]: z.writestr(name, "alpha" * 1000)',
      '  z.writestr("empty", "")',
      '  z.getinfo("longer").file_size -= 100',
      '  z.getinfo("shorter").file_size += 100',
      '  z.getinfo("cut").compress_size //= 2',
    );
    withZip(({ fs }) => {
      expect([fs.readFileSync('good', 'utf8'), fs.readFileSync('empty', 'utf8')]).toEqual(['alpha'.repeat(1000), '']);
      for (const name of ['longer', 'shorter', 'cut']) expect(() => fs.readFileSync(name)).toThrow(/damaged|past its/);
    });
  });

  test.each([
    ['CP932', '①表～'],
    ['CP936', '中文镕'],
    ['CP949', '한똠'],
    ['windows-949', '한똠'],
    ['CP950', '十許功'],
    ['CP852', 'Łódź'],
    ['CP737', 'Ωμέγα'],
  ])('names in %s have the bytes that Python gives them', (encoding, name) => {
    const codec = encoding.replace('windows-', 'cp');
    withZip((zip) => zip.fs.writeFileSync(name, ''), { create: true, encoding });
    const [stored, expected] = python(
      'print(zipfile.ZipFile("test.zip").infolist()[0].orig_filename.encode("cp437").hex())',
      `print(${JSON.stringify(name)}.encode("${codec}").hex())`,
    ).split(/\s+/);
    expect(stored).toBe(expected);
    expect(withZip((zip) => zip.fs.readdirSync('/'), { encoding })).toEqual([name]);
  });

  test('more than 65,535 entries go both ways', () => {
    python(
      'data = io.BytesIO()',
      'with zipfile.ZipFile(data, "w") as z:',
      '  for i in range(65536): z.writestr(zipfile.ZipInfo(f"{i % 99}/{i}"), str(i))',
      'with open("test.zip", "wb") as f: f.write(data.getvalue())',
    );
    withZip((zip) => zip.fs.copyFileSync(`${65_535 % 99}/65535`, 'copy'));
    expect(python('z = zipfile.ZipFile("test.zip")', 'print(len(z.namelist()), z.read("copy"))')).toBe(
      "65537 b'65535'\n",
    );
  }, 60_000);
});
