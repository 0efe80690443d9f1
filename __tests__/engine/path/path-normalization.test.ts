import { PathNormalization } from '../../../src';

const { NONE, NFC, NFD, CASE_FOLD_ASCII, CASE_FOLD_UNICODE, compilePattern, normalize } = PathNormalization;
const [COMPOSED, DECOMPOSED] = ['caf\u00e9', 'cafe\u0301'];

test.each([
  [NONE, DECOMPOSED, DECOMPOSED],
  [NFC, DECOMPOSED, COMPOSED],
  [NFD, COMPOSED, DECOMPOSED],
  [NFD, '\ud55c', '\u1112\u1161\u11ab'],
  [CASE_FOLD_ASCII, 'ReadMe', 'readme'],
  [CASE_FOLD_ASCII, 'ÉCOLE \u212a', 'École \u212a'],
  [CASE_FOLD_UNICODE, 'Straße ẞ', 'strasse ss'],
  [CASE_FOLD_UNICODE, 'ΟΔΟΣ οδος', 'οδοσ οδοσ'],
  [CASE_FOLD_UNICODE, 'ı I İ ﬁ \u{10400}', 'ı i i\u0307 fi \u{10428}'],
])('%s turns %j into %j', (normalization, text, expected) => {
  expect(normalization.apply(text)).toBe(expected);
});

test('the normal form comes before the folding, in whatever order they are given', () => {
  expect(normalize('É', [CASE_FOLD_ASCII, NFD])).toBe('e\u0301');
});

test('two normal forms, or two foldings, are refused', () => {
  expect(() => normalize('a', [NFC, NFD])).toThrow('NFC and NFD conflict. Choose one normal form.');
  expect(() => normalize('a', [CASE_FOLD_ASCII, CASE_FOLD_UNICODE])).toThrow('Choose one case folding.');
});

test.each([
  [[NONE], 'a.c', ['abc', 'a\nc'], ['ABC', 'abcd', 'xabc']],
  [[NONE], COMPOSED, [COMPOSED], [DECOMPOSED]],
  [[NFD], 'caf[éè]', [COMPOSED, DECOMPOSED], ['cafe']],
  [[NFC], `${DECOMPOSED}|.`, [COMPOSED, 'e\u0301'], ['cafe']],
  [[CASE_FOLD_ASCII], 'Read[L-N]e\\.\\x54XT', ['readme.txt', 'README.TXT'], ['readze.txt']],
  [[CASE_FOLD_ASCII], '[^A]\\D\\S\\W', ['bcd.', 'BCD.'], ['acd.', 'Acd.', 'b1d.']],
  [[CASE_FOLD_ASCII], '(?<Twice>A)\\k<Twice>é', ['aAé'], ['aaÉ']],
  [[NFD, CASE_FOLD_ASCII], 'Éø', ['éø', 'E\u0301ø'], ['éØ']],
  [[CASE_FOLD_UNICODE], 'éσ', ['ÉΣ', 'éς'], ['eσ']],
])('under %s, the pattern %j matches the right names', (normalizations, source, matching, others) => {
  const pattern = compilePattern(source, normalizations);
  expect([...matching, ...others].filter((text) => pattern.test(text))).toEqual(matching);
});

test('unorm is loaded by the first name that is not ASCII, and no sooner', () => {
  jest.isolateModules(() => {
    const load = jest.fn(() => jest.requireActual('unorm'));
    jest.doMock('unorm', load);
    const { Configuration, newFileSystem } = jest.requireActual('../../../src');
    const { fs } = newFileSystem(Configuration.osX(), { files: { 'Plain.txt': '' } });
    expect(load).not.toHaveBeenCalled();
    fs.writeFileSync(COMPOSED, '');
    expect(load).toHaveBeenCalledTimes(1);
  });
});
