import realFs from 'node:fs';
import { Configuration, newFileSystem } from '../../../src';
import { aliasDrive } from '../../../src/backends/host/drive-alias';
import { copyOut, mount, newOverlay } from '../../../src/entries/host';
import { Failure, ForwardingFile, ForwardingProvider, wrap } from '../../../src/entries/provider';
import { onLinux, realTree } from './real-tree';

const contentsOf = (fs, top) =>
  Object.fromEntries(fs.readdirSync(top).map((name) => [name, fs.readFileSync(`${top}/${name}`, 'utf8')]));

function mounted(top, configuration?) {
  const disk = newFileSystem(configuration);
  mount(disk, top);
  return disk;
}

onLinux('copyOut', () => {
  test.each([
    ['a mount', mounted],
    ['an overlay', () => newOverlay()],
  ])('writes back what %s showed', (_, open) => {
    const top = realTree({ a: 'old' });
    const disk = open(top);
    disk.fs.renameSync(`${top}/a`, `${top}/a.bak`);
    disk.fs.writeFileSync(`${top}/a`, 'newer');
    copyOut(disk, top, top);
    expect(contentsOf(realFs, top)).toEqual({ a: 'newer', 'a.bak': 'old' });
  });

  test('leaves a mount with the bytes that it showed', () => {
    const top = realTree({ a: 'old' });
    const disk = mounted(top);
    disk.fs.renameSync(`${top}/a`, '/elsewhere');
    disk.fs.writeFileSync(`${top}/a`, 'newer');
    copyOut(disk, top, top);
    expect(disk.fs.readFileSync('/elsewhere', 'utf8')).toBe('old');
  });

  test('leaves the old files whole if the source cannot be read', () => {
    class Unreadable extends ForwardingFile {
      override read = () => Failure.ioError;
    }
    class Failing extends ForwardingProvider {
      override open(path, options, mode) {
        const file = super.open(path, options, mode);
        return path.endsWith('b') ? new Unreadable(file) : file;
      }
    }
    const top = realTree({ a: 'old a', b: 'old b' });
    const disk = wrap(
      newFileSystem(Configuration.unix(), { files: { a: 'new', b: 'new' } }),
      (inner) => new Failing(inner),
    );
    expect(() => copyOut(disk, '.', top)).toThrow('EIO');
    expect(contentsOf(realFs, top)).toEqual({ a: 'old a', b: 'old b' });
  });

  test.each([
    ['memory', 2 ** 40, () => newFileSystem()],
    ['a mount', 2 ** 23, mounted],
    ['an overlay', 2 ** 23, () => newOverlay()],
  ])('keeps the holes of a file in %s', (place, size, open) => {
    const [from, to] = [realTree(), realTree()];
    const disk = open(from);
    const fs = place === 'memory' ? disk.fs : realFs;
    fs.mkdirSync(from, { recursive: true });
    const output = fs.openSync(`${from}/sparse`, 'w');
    fs.writeSync(output, 'middle', size / 2);
    fs.ftruncateSync(output, size);
    fs.closeSync(output);
    copyOut(disk, from, to);

    const [bytes, input] = [Buffer.alloc(8), realFs.openSync(`${to}/sparse`, 'r')];
    realFs.readSync(input, bytes, 0, 8, size / 2 - 1);
    const stats = realFs.fstatSync(input);
    realFs.closeSync(input);
    expect([String(bytes), stats.size]).toEqual(['\0middle\0', size]);
    expect(stats.blocks).toBeLessThan(64);
  });

  test('toJSON() reads a mounted file that is larger than the disk', () => {
    const top = realTree({ big: 'x'.repeat(20_000) });
    const disk = mounted(top, Configuration.unix().toBuilder().setMaxSize(8192).build());
    expect(disk.toJSON()[`${top}/big`]).toHaveLength(20_000);
  });
});

describe.each(['unix', 'osX', 'windows'])('a Windows host’s root, under the %s preset', (preset) => {
  test.each(['D:\\', '\\\\my-host\\c$\\'])('%s leads to the root, also in a fork', (drive) => {
    const first = newFileSystem(Configuration[preset](), { files: { '/repo/a.js': 'x' } });
    aliasDrive(first.memoryProvider('').store, drive, first.configuration.roots[0]);
    const { fs, path } = first.fork();
    const directory = `${drive}repo`;
    for (const file of [`${directory}\\a.js`, path.join(directory, 'a.js'), path.resolve(directory, 'a.js')]) {
      expect(fs.readFileSync(file, 'utf8')).toBe('x');
    }
    expect(fs.existsSync('E:\\repo')).toBe(false);
  });
});
