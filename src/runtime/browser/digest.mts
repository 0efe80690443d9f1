import { sha256 as digest } from '@noble/hashes/sha2.js';
import { Buffer } from './bytes.js';

/** The browser's own `crypto.subtle` cannot answer synchronously. */
export const sha256 = (bytes: Uint8Array): Buffer => Buffer.from(digest(bytes));
