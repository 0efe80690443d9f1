import fc from 'fast-check';
import { compareBytes, nameFromBytes, nameToBytes, nameToText } from '../../../src/engine/path/name-bytes';

const bytes = fc
  .array(fc.oneof(fc.uint8Array({ maxLength: 3 }), fc.string({ unit: 'binary', maxLength: 2 })))
  .map((parts) => Buffer.concat(parts.map((part) => Buffer.from(part))));

test('any bytes make a name that gives them back, reads as Node reads them, and sorts as they do', () => {
  const property = fc.property(bytes, bytes, (a, b) => {
    const [nameA, nameB] = [nameFromBytes(a), nameFromBytes(b)];
    expect(nameToBytes(nameA).equals(a)).toBe(true);
    expect(nameToText(nameA)).toBe(a.toString());
    expect(Math.sign(compareBytes(nameA, nameB))).toBe(Buffer.compare(a, b));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
