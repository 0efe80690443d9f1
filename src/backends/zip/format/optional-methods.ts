// The rare compression methods. Each needs a package that the user installs, and decodes an entry whole.
import { Buffer } from 'node:buffer';
import { pack } from './records';
import { ZipException } from './zip-exception';

interface SeekBzip {
  decode(
    input: { readByte(): number; read(target: Buffer, at: number, length: number): number },
    output: { writeByte(byte: number): void },
  ): void;
}

interface NapiLzma {
  lzma: { decompressSync(data: Buffer): Buffer };
}

/* eslint-disable @typescript-eslint/no-require-imports -- They are optional, and a read cannot wait for `import()`. */

/** Stops one byte past `size`. */
export function decodeBzip2(data: Buffer, size: number): Buffer {
  const bzip2 = load('bzip2', 'seek-bzip', () => require('seek-bzip') as SeekBzip);
  const content = Buffer.allocUnsafe(size + 1);
  let [taken, written] = [0, 0];
  const readByte = (): number => {
    if (taken === data.length) throw new Error('unexpected end of file');
    return data[taken++]!;
  };
  const read = (target: Buffer, at: number, length: number): number => {
    for (let done = 0; done < length; done++) target[at + done] = readByte();
    return length;
  };
  const writeByte = (byte: number): void => void (written = content.writeUInt8(byte, written));
  try {
    bzip2.decode({ readByte, read }, { writeByte });
  } catch (error) {
    if (written <= size) throw damaged(error);
  }
  return content.subarray(0, written);
}

/**
 * The data starts with a version (2 bytes), the length of the properties (2), a byte of settings and the size of the
 * dictionary (4). The library reads `.lzma` files, which start with the last two and the size of the content.
 */
export function decodeLzma(data: Buffer, size: number): Buffer {
  const { lzma } = load('LZMA', '@napi-rs/lzma', () => require('@napi-rs/lzma') as NapiLzma);
  try {
    if (data.length < 9 || data.readUInt16LE(2) !== 5) throw new Error('its LZMA header is not valid');
    // No more than the content is ever looked back on, so a header cannot ask for more memory than that.
    const dictionarySize = Math.min(data.readUInt32LE(5), Math.max(size, 4096));
    return lzma.decompressSync(
      Buffer.concat([pack([1, data.readUInt8(4)], [4, dictionarySize], [8, size]), data.subarray(9)]),
    );
  } catch (error) {
    throw damaged(error);
  }
}

function load<Library>(method: string, name: string, get: () => Library): Library {
  try {
    return get();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException; // `require` throws nothing else.
    const problem = code === 'MODULE_NOT_FOUND' ? 'is not installed' : `does not load (${message})`;
    throw new ZipException(
      `the entry is compressed with ${method}, and the package for that ${problem}. Run: npm install --save-dev ${name}`,
    );
  }
}

function damaged(error: unknown): ZipException {
  return new ZipException(`the entry is damaged: ${(error as Error).message}`); // Both libraries throw only errors.
}
