// The files in saved/ were written by heapfs 0.1.0. Never write them again: every later version must open them.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Configuration, FileSystems, newFileSystem, type FileSystem } from '../../src';
import '../../src/entries/zip';

const TEXT = 'text '.repeat(50);
const saved = (name: string): Buffer => readFileSync(path.join(__dirname, 'saved', name));

function expectCommonFiles({ fs }: FileSystem): void {
  expect(fs.readFileSync('notes/café.txt', 'utf8')).toBe(TEXT);
  expect(fs.readFileSync('locked.txt', 'utf8')).toBe('locked');
  expect(fs.statSync('locked.txt').mtimeMs).toBe(1.7e12);
  expect(fs.readdirSync('empty')).toEqual([]);
}

test.each(['unix', 'osX', 'windows'] as const)('a state that was saved under %s opens', (preset) => {
  const disk = newFileSystem(Configuration[preset]());
  disk.restore(saved(`${preset}.heapfs`));
  expectCommonFiles(disk);
  expect(disk.fs.statSync('locked.txt').mode & 0o777).toBe(0o444);
  expect(disk.fs.readlinkSync('latest')).toBe('notes');
  expect(disk.fs.statSync('twin.txt').ino).toBe(disk.fs.statSync('notes/café.txt').ino);
});

test('a zip archive opens', () => {
  const disk = newFileSystem(Configuration.unix(), { files: { 'a.zip': saved('archive.zip') } });
  expectCommonFiles(FileSystems.newFileSystem(disk.getPath('a.zip')));
});
