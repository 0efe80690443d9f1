import { codePageDefinitions } from '../../../src/engine/nio/text/code-page-definitions';
import {
  Files,
  MalformedInputException,
  newFileSystem,
  UnmappableCharacterException,
  UnsupportedCharsetException,
} from '../../../src/index';

const fileOf = (hex = '') => Files.write(newFileSystem().getPath('text'), Buffer.from(hex, 'hex'));
const hexOf = (path) => Buffer.from(Files.readAllBytes(path)).toString('hex');

// The bytes and the errors are those of JDK 17.
describe.each([
  ['windows-1252', '€œé', '809ce9'],
  ['Cp1251', 'Я', 'df'],
  ['ISO-8859-15', '€', 'a4'],
  ['latin2', 'Ł', 'a3'],
  ['IBM852', 'Ł', '9d'],
  ['KOI8-R', 'Я', 'f1'],
  ['MacRoman', '€', 'db'],
  ['Shift_JIS', 'a表ｱ\u301c', '61955cb18160'],
  ['MS932', '①\uff5e', '87408160'],
  ['EUC-JP', 'あｱ丂', 'a4a28eb18fb0a1'],
  ['EUC-KR', '한', 'c7d1'],
  ['x-windows-949', '똠', '8c63'],
  ['GB2312', '中', 'd6d0'],
  ['GBK', '丂', '8140'],
  ['GB18030', '中😀\ufffd', 'd6d09439fc368431a437'],
  ['Big5', '十功', 'a451a55c'],
  ['UTF-32', 'a😀', '000000610001f600'],
  ['UTF-32LE', 'a😀', '6100000000f60100'],
])('%s', (charset, text, hex) => {
  test('is written', () => expect(hexOf(Files.writeString(fileOf(), text, charset))).toBe(hex));
  test('is read', () => expect(Files.readString(fileOf(hex), charset)).toBe(text));

  test("is read where a character lies across the end of the reader's buffer", () => {
    for (let shift = 0; shift < 4; shift++) {
      const line = 'x'.repeat(8188 + shift) + text;
      expect(Files.lines(Files.write(fileOf(), [line, text], charset), charset).toArray()).toEqual([line, text]);
    }
  });
});

test.each([
  ['windows-1252', '4181', UnmappableCharacterException],
  ['EUC-JP', 'ada1', UnmappableCharacterException],
  ['EUC-JP', '41a4', MalformedInputException],
  ['Shift_JIS', '4181', MalformedInputException],
  ['Shift_JIS', '8120', MalformedInputException],
  ['Shift_JIS', '8740', MalformedInputException],
  ['EUC-KR', '8c63', MalformedInputException],
  ['GB18030', '9439fc', MalformedInputException],
  ['UTF-32', '00110000', MalformedInputException],
  ['UTF-32', '000000', MalformedInputException],
])('%s refuses the bytes %s', (charset, hex, type) => {
  expect(() => Files.readString(fileOf(hex), charset)).toThrow(type);
  expect(() => Files.lines(fileOf(hex), charset).toArray()).toThrow(type);
});

test.each([
  ['windows-1252', 'Ł'],
  ['windows-1252', '\ufffd'],
  ['Shift_JIS', '①'],
  ['GB2312', '丂'],
  ['Big5', '😀'],
])('%s cannot write %s, and leaves the file as it was', (charset, text) => {
  const path = fileOf('41');
  expect(() => Files.writeString(path, `a${text}`, charset)).toThrow(UnmappableCharacterException);
  expect(hexOf(path)).toBe('41');
});

test('Shift_JIS writes a yen sign with the code of a backslash', () => {
  expect(hexOf(Files.writeString(fileOf(), '¥', 'Shift_JIS'))).toBe('5c');
});

test.each(['fffe000041000000', '0000feff00000041'])('UTF-32 follows the byte order mark of %s', (hex) => {
  expect(Files.readString(fileOf(hex), 'UTF-32')).toBe('A');
});

test('every charset with a table can be found by its name, and holds plain text', () => {
  for (const { name } of codePageDefinitions()) expect(hexOf(Files.writeString(fileOf(), 'a?\n', name))).toBe('613f0a');
});

test.each(['base64', 'hex', 'ISO-2022-JP', 'IBM949', ''])('%j is not supported', (charset) => {
  expect(() => Files.readString(fileOf(), charset)).toThrow(UnsupportedCharsetException);
});

test('UTF-8 does not load the tables', () => {
  jest.isolateModules(() => {
    const load = jest.fn(() => jest.requireActual('iconv-lite'));
    jest.doMock('iconv-lite', load);
    const fresh = jest.requireActual('../../../src/index');
    const path = fresh.Files.writeString(fresh.newFileSystem().getPath('a'), 'é', 'UTF-8');
    expect(load).not.toHaveBeenCalled();
    fresh.Files.readString(path, 'windows-1252');
    expect(load).toHaveBeenCalled();
  });
});
