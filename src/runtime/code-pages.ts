/** Converts between text and bytes, and puts U+FFFD or a question mark in place of what it cannot convert. */
export interface CodePages {
  decode(bytes: Buffer, codePage: string, options: { stripBOM: false }): string;
  encode(text: string, codePage: string): Buffer;
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- Only those who use such a charset wait for it to load.
export const loadCodePages = (): CodePages => require('iconv-lite') as CodePages;
