import { win32 } from 'node:path';
import { Configuration, newFileSystem, symlink } from '../../../src';
import { Random } from '../../../src/engine/config/random';
import { windowsPaths } from '../../../src/engine/platform/windows-paths';
import { codeOf } from '../../support/outcome';

const withVolumes = Configuration.windows().toBuilder().setRoots('C:\\', 'D:\\', '\\\\host\\share').build();

test.each(['C:\\', 'C:\\work', '\\\\host\\share\\', '\\\\host\\share\\a'])(
  'from %s, the system receives what Node’s resolve gives',
  (directory) => {
    const random = Random.fromSeed(1);
    const pieces = ['a', 'B', '.', '..', '.a', ' ', '/', '\\', '/', '\\'];
    for (let round = 0; round < 1000; round++) {
      const rest = Array.from({ length: 1 + random.below(6) }, () => pieces[random.below(pieces.length)]);
      const path = ['', '', 'D:/', 'd:\\'][random.below(4)] + rest.join('');
      const received = windowsPaths.toSystemPath(path, () => directory);
      if (received !== win32.resolve(directory, path)) throw new Error(`${path} became ${received}`);
    }
  },
);

test('each drive keeps its own working directory', () => {
  const disk = newFileSystem(withVolumes, { files: { 'D:\\data\\file': 'on D', file: 'on C' } });
  expect(disk.path.resolve('D:')).toBe('D:\\');
  disk.chdir('D:\\data');
  expect(disk.fs.readFileSync('c:file', 'utf8')).toBe('on C');
  disk.chdir('C:');
  expect([disk.cwd(), disk.fs.readFileSync('D:file', 'utf8')]).toEqual(['C:\\work', 'on D']);
});

test('a path that starts at the root stays on the share of the working directory', () => {
  const disk = newFileSystem(withVolumes, { files: { '//host/share/a/file': 'shared' } });
  disk.chdir('//HOST/share/a');
  expect(disk.fs.readFileSync('/a/file', 'utf8')).toBe('shared');
  expect(codeOf(() => disk.fs.renameSync('file', 'C:\\file'))).toBe('EXDEV');
  expect(codeOf(() => disk.fs.statSync('//host/other/a'))).toBe('UNKNOWN');
  expect(codeOf(() => disk.fs.statSync('missing'))).toBe('ENOENT');
});

test('without the privilege, a fixture and an administrator can still make links', () => {
  const configuration = Configuration.windows().toBuilder().setSymbolicLinkPrivilege(false).build();
  const disk = newFileSystem(configuration, { files: { first: symlink('target') } });
  disk.runAs(0, () => disk.fs.symlinkSync('target', 'second'));
  expect(codeOf(() => disk.fs.symlinkSync('target', 'third'))).toBe('EPERM');
  expect(disk.fs.readdirSync('.')).toEqual(['first', 'second']);
});

test('a clock that is finer than 100 ns is cut', () => {
  const configuration = Configuration.windows()
    .toBuilder()
    .setFileTimeSource(() => 1.234567)
    .build();
  const { fs } = newFileSystem(configuration, { files: { file: '' } });
  expect(String(fs.statSync('file', { bigint: true }).mtimeNs)).toBe('1234500');
});
