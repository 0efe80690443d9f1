import type { CodePageDefinition } from './code-page';

const DOS = [437, 737, 775, 850, 852, 855, 857, 858, 860, 861, 862, 863, 864, 865, 866, 869, 922, 1124];
const WINDOWS = [874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258];
/** The parts of ISO 8859, with their other names. */
const ISO_PARTS = {
  2: 'latin2',
  3: 'latin3',
  4: 'latin4',
  5: 'cyrillic',
  6: 'arabic',
  7: 'greek',
  8: 'hebrew',
  9: 'latin5',
  10: 'latin6',
  11: 'x-iso-8859-11',
  13: 'latin7',
  14: 'latin8',
  15: 'latin9',
  16: 'latin10',
};

/** The Apple logo. */
const APPLE = '\uf8ff';

const isIn = (value: number, first: number, last: number): boolean => value >= first && value <= last;

const doubleByte = (bytes: Uint8Array, at: number): number => (bytes[at]! > 0x80 ? 2 : 1);
const shiftJis = (bytes: Uint8Array, at: number): number => (isIn(bytes[at]!, 0xa0, 0xdf) ? 1 : doubleByte(bytes, at));
const isOutsideEuc = (code: number): boolean => code >= 0x80 && (code < 0xa100 || (code & 0xff) < 0xa1);

/** Gives `characters` to `codes`, one by one. */
function assign(codes: readonly number[], characters: string): Record<number, string> {
  return Object.fromEntries(codes.map((code, index) => [code, characters.charAt(index)]));
}

/** The signs for which the Japanese standard and Windows chose different characters. These are the standard's. */
const JIS_SIGNS = '\u2014\u301c\u2016\u2212\xa2\xa3\xac';
/** Japanese fonts show the backslash and the tilde as a yen sign and an overline. */
const JIS_ROMAN = { '\xa5': 0x5c, '\u203e': 0x7e };

const BIG5_SIGNS = assign(
  [0xa145, 0xa14e, 0xa15a, 0xa1c2, 0xa1e3, 0xa1f2, 0xa1f3, 0xa1fe, 0xa240, 0xa241, 0xa242, 0xa244, 0xa246, 0xa247],
  '\u2022\uff64\uff3f\u203e\u223c\u2641\u2609\u2571\u2572\uff0f\uff3c\xa5\xa2\xa3',
);

/** Big5 has each of these twice. */
const BIG5_DUPLICATES = { 十: 0xa451, 卅: 0xa4ca, '\uff3f': 0xa1c4, '\u2571': 0xa2ac, '\u2572': 0xa2ad };

/** The characters that GB18030 moved to two-byte codes in 2022. */
const GB18030_2022 = assign(
  [
    0xa6d9, 0xa6da, 0xa6db, 0xa6dc, 0xa6dd, 0xa6de, 0xa6df, 0xa6ec, 0xa6ed, 0xa6f3, 0xfe59, 0xfe61, 0xfe66, 0xfe67,
    0xfe6d, 0xfe7e, 0xfe90, 0xfea0,
  ],
  '\ufe10\ufe12\ufe11\ufe13\ufe14\ufe15\ufe16\ufe17\ufe18\ufe19\u9fb4\u9fb5\u9fb6\u9fb7\u9fb8\u9fb9\u9fba\u9fbb',
);

/** Every charset that needs a table, under Java's name. `findCodec` also knows the usual spellings of a number. */
export function codePageDefinitions(): CodePageDefinition[] {
  return [
    ...DOS.map((number) => ({ name: `IBM${number}`, table: `cp${number}`, aliases: [`CP${number}`] })),
    ...WINDOWS.map((number) => ({ name: `windows-${number}`, table: `cp${number}` })),
    ...Object.entries(ISO_PARTS).map(([part, alias]) => ({
      name: `ISO-8859-${part}`,
      table: `iso8859${part}`,
      aliases: [alias],
    })),
    { name: 'KOI8-R', table: 'koi8r', aliases: ['KOI8'] },
    { name: 'KOI8-U', table: 'koi8u' },
    { name: 'TIS-620', table: 'iso885911', lacks: (code) => isIn(code, 0x80, 0x9f) },

    {
      name: 'x-MacRoman',
      table: 'macroman',
      aliases: ['macintosh'],
      corrections: assign([0xbd, 0xdb, 0xf0], `\u03a9\u20ac${APPLE}`),
    },
    { name: 'x-MacCentralEurope', table: 'maccenteuro' },
    { name: 'x-MacCroatian', table: 'maccroatian', corrections: { 0xd8: APPLE } },
    ...['Cyrillic', 'Greek', 'Thai', 'Ukraine'].map((name) => ({ name: `x-Mac${name}`, table: `mac${name}` })),
    ...['Iceland', 'Romania', 'Turkish'].map((name) => ({
      name: `x-Mac${name}`,
      table: `mac${name}`,
      corrections: { 0xf0: APPLE },
    })),

    {
      name: 'Shift_JIS',
      table: 'cp932',
      aliases: ['SJIS', 'MS_Kanji'],
      lengthAt: shiftJis,
      lacks: (code) => code === 0x80 || isIn(code, 0x8700, 0x87ff) || code >= 0xeb00,
      corrections: assign([0x815c, 0x8160, 0x8161, 0x817c, 0x8191, 0x8192, 0x81ca], JIS_SIGNS),
      written: JIS_ROMAN,
    },
    {
      name: 'windows-31j',
      table: 'cp932',
      aliases: ['CP932'],
      lengthAt: shiftJis,
      lacks: (code) => code === 0x80,
      written: {
        ...JIS_ROMAN,
        '¢': 0x8191,
        '£': 0x8192,
        '«': 0x81e1,
        '¬': 0x81ca,
        '¯': 0x8150,
        µ: 0x83ca,
        '·': 0x8145,
        '¸': 0x8143,
        '»': 0x81e2,
        ゔ: 0x8394,
      },
    },
    {
      name: 'EUC-JP',
      table: 'eucjp',
      lengthAt: (bytes, at) => (bytes[at] === 0x8f ? 3 : doubleByte(bytes, at)),
      lacks: (code) => isIn(code, 0xad00, 0xadff) || isIn(code, 0xf500, 0xffff),
      corrections: assign([0xa1bd, 0xa1c1, 0xa1c2, 0xa1dd, 0xa1f1, 0xa1f2, 0xa2cc], JIS_SIGNS),
      written: JIS_ROMAN,
      hasUnmappableCodes: true,
    },

    {
      name: 'EUC-KR',
      table: 'cp949',
      aliases: ['KSC5601', 'KS_C_5601-1987'],
      lengthAt: doubleByte,
      lacks: isOutsideEuc,
      corrections: { 0xa2e8: '\u327e' },
    },
    { name: 'windows-949', table: 'cp949', lengthAt: doubleByte },

    {
      name: 'GB2312',
      table: 'cp936',
      aliases: ['EUC-CN'],
      lengthAt: doubleByte,
      lacks: (code) =>
        isOutsideEuc(code) || isIn(code, 0xa2a1, 0xa2aa) || isIn(code, 0xa6d9, 0xa6ff) || isIn(code, 0xa8bb, 0xa8c0),
      corrections: assign([0xa1a4, 0xa1aa], '\u30fb\u2015'),
    },
    {
      name: 'GBK',
      table: 'gbk',
      lengthAt: doubleByte,
      lacks: (code) => code === 0x80,
      corrections: assign([0xa2e3, 0xa892], '\u20ac\u2641'),
    },
    { name: 'windows-936', table: 'gbk', aliases: ['x-mswin-936'], lengthAt: doubleByte },
    {
      name: 'GB18030',
      table: 'gb18030',
      lengthAt: (bytes, at) => (bytes[at]! > 0x80 && isIn(bytes[at + 1] ?? 0, 0x30, 0x39) ? 4 : doubleByte(bytes, at)),
      corrections: GB18030_2022,
      lacks: (code) => code === 0x80,
    },

    {
      name: 'Big5',
      table: 'cp950',
      lengthAt: doubleByte,
      lacks: (code) => code === 0xa3e1 || code >= 0xf9d6,
      written: BIG5_DUPLICATES,
      corrections: BIG5_SIGNS,
    },
    {
      name: 'Big5-HKSCS',
      table: 'big5hkscs',
      lengthAt: doubleByte,
      written: BIG5_DUPLICATES,
      hasUnmappableCodes: true,
      corrections: BIG5_SIGNS,
    },
    { name: 'windows-950', table: 'cp950', written: BIG5_DUPLICATES, lengthAt: doubleByte },
  ];
}
