import { Buffer } from '../../../runtime/bytes';
import { loadCodePages } from '../../../runtime/code-pages';
import type { Codec } from './coding';

/**
 * Describes a charset by one of iconv-lite's tables, and by how Java's differs from that. A code is the bytes of one
 * character, as a big-endian number.
 */
export interface CodePageDefinition {
  readonly name: string;
  readonly table: string;
  readonly aliases?: readonly string[];
  /** How many bytes the character at `at` takes. By default one. */
  readonly lengthAt?: (bytes: Uint8Array, at: number) => number;
  /** Whether the charset lacks a code that the table has. */
  readonly lacks?: (code: number) => boolean;
  /** The characters of the codes that the table gets wrong or lacks. */
  readonly corrections?: Readonly<Record<number, string>>;
  /** The codes to write for characters that have several, or that borrow the code of a look-alike. */
  readonly written?: Readonly<Record<string, number>>;
  /** Whether a whole code without a character is unmappable and not malformed. By default, if all codes are one byte. */
  readonly hasUnmappableCodes?: boolean;
}

/** How many characters are joined at a time. */
const BATCH_LENGTH = 8192;

/** A strict codec on a lenient library, which is asked once about each code and each character. */
export class CodePage implements Codec {
  readonly name: string;
  readonly #definition: CodePageDefinition;
  readonly #lengthAt: (bytes: Uint8Array, at: number) => number;
  readonly #characters = new Map<number, string>();
  readonly #codes = new Map<string, number>();

  constructor(definition: CodePageDefinition) {
    const { name, lengthAt = () => 1, corrections = {}, written = {} } = definition;
    this.name = name;
    this.#definition = definition;
    this.#lengthAt = lengthAt;
    for (const [code, character] of Object.entries(corrections)) {
      this.#characters.set(Number(code), character);
      this.#codes.set(character, Number(code));
    }
    for (const [character, code] of Object.entries(written)) this.#codes.set(character, code);
  }

  wholeLength(bytes: Uint8Array): number {
    let whole = 0;
    for (let next; whole < bytes.length && (next = whole + this.#lengthAt(bytes, whole)) <= bytes.length;) whole = next;
    return whole;
  }

  decode(bytes: Buffer): string | undefined {
    let text = '';
    for (let at = 0; at < bytes.length;) {
      const batch: string[] = [];
      while (at < bytes.length && batch.length < BATCH_LENGTH) {
        const end = at + this.#lengthAt(bytes, at);
        if (end > bytes.length) return undefined;
        let code = 0;
        while (at < end) code = code * 256 + bytes[at++]!;
        const character = this.#characterOf(code);
        if (character === undefined) return undefined;
        batch.push(character);
      }
      text += batch.join('');
    }
    return text;
  }

  isUnmappable(bytes: Buffer): boolean {
    const { lengthAt, hasUnmappableCodes = lengthAt === undefined } = this.#definition;
    return hasUnmappableCodes && this.decode(bytes.subarray(0, this.wholeLength(bytes))) === undefined;
  }

  encode(text: string): Buffer | undefined {
    const bytes = Buffer.allocUnsafe(text.length * (this.#definition.lengthAt ? 4 : 1));
    let length = 0;
    for (const character of text) {
      const code = this.#codeOf(character);
      if (code === undefined) return undefined;
      length = bytes.writeUIntBE(code, length, lengthOf(code));
    }
    return bytes.subarray(0, length);
  }

  #characterOf(code: number): string | undefined {
    const known = this.#characters.get(code);
    if (known !== undefined || this.#definition.lacks?.(code)) return known;
    const bytes = Buffer.alloc(lengthOf(code));
    bytes.writeUIntBE(code, 0, bytes.length);
    const character = loadCodePages().decode(bytes, this.#definition.table, { stripBOM: false });
    // GB18030 alone has a code for U+FFFD itself.
    if (character.includes('\ufffd') && code !== 0x8431a437) return undefined;
    this.#characters.set(code, character);
    return character;
  }

  #codeOf(character: string): number | undefined {
    const known = this.#codes.get(character);
    if (known !== undefined) return known;
    const bytes = loadCodePages().encode(character, this.#definition.table);
    const code = bytes.reduce((sum, byte) => sum * 256 + byte, 0);
    if (this.#characterOf(code) !== character) return undefined;
    this.#codes.set(character, code);
    return code;
  }
}

function lengthOf(code: number): number {
  return code < 2 ** 8 ? 1 : code < 2 ** 16 ? 2 : code < 2 ** 24 ? 3 : 4;
}
