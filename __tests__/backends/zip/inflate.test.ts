import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { inflate } from '../../../src/backends/zip/format/inflate';
import { ZipException } from '../../../src/entries/zip';
import { mixedBytes } from './archives';

const inflated = (pieces, isWide = false) => Buffer.concat([...inflate(pieces, isWide)]);
const cut = (bytes, length) =>
  Array.from({ length: Math.ceil(bytes.length / length) }, (_, index) =>
    bytes.subarray(index * length, (index + 1) * length),
  );

const content = mixedBytes(900_000);

test.each([
  ['stored blocks', { level: 0 }],
  ['fixed codes', { strategy: constants.Z_FIXED }],
  ['literals alone', { strategy: constants.Z_HUFFMAN_ONLY }],
  ['runs', { strategy: constants.Z_RLE }],
  ['many small blocks', { memLevel: 1 }],
  ['the best compression', { level: 9 }],
])('inflates what zlib makes with %s, however the input is cut', (_, options) => {
  const data = deflateRawSync(content, options);
  for (const length of [7, 4096, data.length]) expect(inflated(cut(data, length)).equals(content)).toBe(true);
});

test('Deflate64 copies up to 65,538 bytes at once, from up to 65,536 back', () => {
  const history = content.subarray(0, 65_535);
  const stored = Buffer.concat([Buffer.from('00ffff0000', 'hex'), history]);
  // In the order of arrival: the last block, fixed codes; `!`; length code 285 and distance code 31, all extra bits set; the end.
  const bits = ['1', '10', '01010001', '11000101', '1'.repeat(16), '11111', '1'.repeat(14), '0000000'].join('');
  const block = Buffer.from(bits.match(/.{1,8}/g).map((byte) => parseInt([...byte].reverse().join(''), 2)));
  const expected = Buffer.alloc(65_536 + 65_538, Buffer.concat([history, Buffer.from('!')]));
  expect(inflated([stored, block], true).equals(expected)).toBe(true);
});

test('data that is cut short is refused', () => {
  const data = deflateRawSync(content.subarray(0, 20_000));
  for (let length = 1; length < data.length; length += 97) {
    expect(() => inflated([data.subarray(0, length)])).toThrow(ZipException);
  }
});

test('a changed bit gives what zlib gives, where zlib accepts it, and never another kind of error', () => {
  const data = deflateRawSync(content.subarray(0, 20_000));
  const attempt = (action) => {
    try {
      return action();
    } catch (error) {
      return error;
    }
  };
  for (let bit = 0; bit < 1200; bit += 3) {
    const changed = Buffer.from(data);
    changed[bit >> 3] ^= 1 << (bit & 7);
    const [ours, theirs] = [attempt(() => inflated([changed])), attempt(() => inflateRawSync(changed))];
    expect(Buffer.isBuffer(theirs) ? theirs.equals(ours) : Buffer.isBuffer(ours) || ours instanceof ZipException).toBe(
      true,
    );
  }
});
