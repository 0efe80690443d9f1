import { Configuration, newFileSystem, PathNormalization } from '../../../src';
import { codeOf } from '../../support/outcome';

const PRESETS = ['windows', 'ntfs', 'osX', 'apfs', 'hfsPlus'];

function withFile(preset, name) {
  const disk = newFileSystem(Configuration[preset]());
  disk.fs.writeFileSync(name, '');
  return disk;
}

test.each([
  ['a', 'A', PRESETS],
  ['é', 'É', ['ntfs', 'osX', 'apfs', 'hfsPlus']],
  ['øa', 'ØA', ['ntfs', 'apfs', 'hfsPlus']],
  ['σ', 'Σ', ['ntfs', 'apfs', 'hfsPlus']],
  ['ǆ', 'ǅ', ['apfs', 'hfsPlus']],
  ['ⓐ', 'Ⓐ', ['ntfs', 'apfs']],
  ['\u00e9', 'e\u0301', ['osX', 'apfs', 'hfsPlus']],
  ['\u212a', 'k', ['osX', 'apfs']],
  ['ß', 'ss', ['apfs']],
  ['\u{11938}', '\u{11935}\u{11930}', ['apfs']],
  ['.git', '.g\u200cit', ['hfsPlus']],
  ['ı', 'I', []],
])('%s and %s are one file under %j', (first, second, presets) => {
  expect(PRESETS.filter((preset) => withFile(preset, first).fs.existsSync(second))).toEqual(presets);
});

test.each([
  ['osX', 'e\u0301', '\u00e9'],
  ['apfs', 'e\u0301\u00e9', 'e\u0301\u00e9'],
  ['hfsPlus', '\u00c9\ud55c', 'E\u0301\u1112\u1161\u11ab'],
  ['hfsPlus', '\u2126\uf900\u{2f800}\u1b06', '\u2126\uf900\u{2f800}\u1b06'],
  ['hfsPlus', Buffer.of(0x61, 0xff), 'a%FF'],
])('%s lists %j as %j', (preset, given, listed) => {
  expect(withFile(preset, given).fs.readdirSync('.')).toEqual([listed]);
});

test('HFS+ counts the length of a name after decomposing it', () => {
  expect([127, 128].map((count) => codeOf(() => withFile('hfsPlus', 'é'.repeat(count))))).toEqual([
    'ok',
    'ENAMETOOLONG',
  ]);
});

test('on HFS+, dots among ignored characters do not stand for . or ..', () => {
  const { fs } = withFile('hfsPlus', '.\u200c.');
  expect(fs.readdirSync('..')).toEqual(['work']);
});

test('the table of NTFS joins 973 pairs of units', () => {
  const units = Array.from({ length: 0x10000 }, (_, unit) => String.fromCharCode(unit));
  expect(units.length - new Set(units.map((unit) => PathNormalization.CASE_FOLD_NTFS.apply(unit))).size).toBe(973);
});

test('under ntfs(), paths and globs ignore case beyond ASCII too', () => {
  const disk = newFileSystem(Configuration.ntfs());
  expect(disk.getPath('été\\a').equals(disk.getPath('ÉTÉ\\A'))).toBe(true);
  expect(disk.getPathMatcher('glob:[à-ê]tÉ').matches(disk.getPath('ÉTé'))).toBe(true);
});

test('each is always the same object, so that snapshots fit', () => {
  for (const preset of PRESETS) expect(Configuration[preset]()).toBe(Configuration[preset]());
});
