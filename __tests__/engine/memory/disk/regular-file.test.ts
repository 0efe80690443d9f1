import fc from 'fast-check';
import { HeapDisk, RegularFile } from '../../../../src';

function contentOf(file) {
  const bytes = Buffer.alloc(file.size(), 0xff);
  expect(file.read(0, bytes)).toBe(bytes.length);
  return bytes;
}

const resized = (bytes, size) => Buffer.concat([bytes], size);

function written(bytes, position, data) {
  if (data.length === 0) return bytes;
  const result = resized(bytes, Math.max(bytes.length, position + data.length));
  result.set(data, position);
  return result;
}

describe.each([1, 7, 64, 8192])('with blocks of %i bytes', (blockSize) => {
  const nearEdge = fc
    .tuple(fc.oneof(fc.nat(3), fc.constantFrom(31, 32, 33)), fc.constantFrom(-1, 0, 1, 2, blockSize >> 1))
    .map(([blocks, off]) => Math.max(0, blocks * blockSize + off));
  const data = fc
    .tuple(nearEdge, fc.string({ minLength: 1 }))
    .map(([size, text]) => Buffer.alloc(size % (4 * blockSize), text));
  const step = fc.record({
    kind: fc.constantFrom('write', 'write', 'writev', 'read', 'readv', 'truncate', 'resize', 'copy', 'from', 'to'),
    at: nearEdge,
    data,
  });

  test('a file behaves as a plain array of bytes, and gives all its blocks back', () => {
    const property = fc.property(fc.array(step, { maxLength: 25, size: 'max' }), (steps) => {
      const disk = new HeapDisk({ blockSize });
      let file = new RegularFile(disk);
      let model = Buffer.alloc(0);
      const blocks = new Set();
      const noteWrite = (at, bytes) => {
        model = written(model, at, bytes);
        for (let index = Math.floor(at / blockSize); bytes.length > 0 && index * blockSize < at + bytes.length; index++)
          blocks.add(index);
      };

      for (const { kind, at, data } of steps) {
        const target = Buffer.alloc(data.length, 0xee);
        const halves = (bytes) => [bytes.subarray(0, bytes.length >> 1), bytes.subarray(bytes.length >> 1)];
        const expected = model.subarray(at, at + data.length);
        if (kind === 'write' || kind === 'writev') {
          expect(file.write(at, kind === 'write' ? data : halves(data))).toBe(data.length);
          noteWrite(at, data);
        } else if (kind === 'read' || kind === 'readv') {
          expect(file.read(at, kind === 'read' ? target : halves(target))).toBe(expected.length);
          expect(target.equals(Buffer.concat([expected, Buffer.alloc(data.length - expected.length, 0xee)]))).toBe(
            true,
          );
        } else if (kind === 'truncate' || kind === 'resize') {
          file[kind](at);
          model = resized(model, kind === 'resize' ? at : Math.min(at, model.length));
          for (const index of blocks) if (index * blockSize >= model.length) blocks.delete(index);
        } else if (kind === 'copy') {
          const original = file;
          file = original.copy();
          original.write(0, Buffer.alloc(original.size(), 'x'));
          original.truncate(0);
        } else if (kind === 'from') {
          let given = 0;
          const source = {
            read: (into) => -given + (given += data.copy(into, 0, given, Math.min(data.length, given + 1000))),
          };
          expect(file.transferFrom(source, at, data.length + 5)).toBe(data.length);
          noteWrite(at, data);
        } else {
          const parts = [];
          const sink = { write: (bytes) => parts[parts.push(Buffer.from(bytes.subarray(0, 1000))) - 1].length };
          expect(file.transferTo(at, data.length, sink)).toBe(expected.length);
          expect(Buffer.concat(parts).equals(expected)).toBe(true);
        }
        expect(contentOf(file).equals(model)).toBe(true);
        expect([file.blockCount(), disk.getUsedSpace()]).toEqual([blocks.size, blocks.size * blockSize]);
      }
      file.truncate(0);
      expect(disk.getUsedSpace()).toBe(0);
    });
    fc.assert(property, { seed: blockSize, numRuns: 100 });
  });
});

test('a hole takes no space, however far it reaches', () => {
  const disk = new HeapDisk();
  const file = new RegularFile(disk);
  file.write(2 ** 50, Buffer.from('end'));
  const tail = Buffer.alloc(5, '.');
  file.read(2 ** 50 - 2, tail);
  expect([file.size(), disk.getUsedSpace(), tail.toString()]).toEqual([2 ** 50 + 3, 8192, '\0\0end']);
  expect(file.copy().blockCount()).toBe(1);
  file.truncate(2 ** 40);
  expect(file.blockCount()).toBe(0);
});

test("a caller's buffer is never the file's", () => {
  const file = new RegularFile(new HeapDisk());
  const source = Buffer.from('abc');
  file.write(0, source);
  source.fill(0);
  file.transferTo(0, 3, { write: (bytes) => bytes.fill(0).length });
  expect(contentOf(file).toString()).toBe('abc');
});

test('bad positions and buffers are refused', () => {
  const file = new RegularFile(new HeapDisk());
  expect(() => file.write(-1, Buffer.from('x'))).toThrow(/^position must be a whole number from 0/);
  expect(() => file.read(0.5, Buffer.alloc(1))).toThrow(/^position/);
  expect(() => file.truncate(NaN)).toThrow(/^size/);
  expect(() => file.write(0, 'text')).toThrow(/must be a Uint8Array/);
});
