import type { Buffer } from 'node:buffer';
import { types } from '../../../runtime/values';
import { nameFromBytes } from '../../path/name-bytes';
import type { Platform } from '../../platform/platform';
import { invalidType, invalidValue } from '../errors/coded-errors';
import { fileUrlToPath, isUrl } from './file-url';

/** A path as the caller gave it, which Node hands back in some results: only a URL has become a string. */
export function givenPath(value: unknown, platform: Platform): string | Buffer {
  // The caller has passed the value through `checkPath`.
  return isUrl(value) ? fileUrlToPath(value, platform) : (value as string | Buffer);
}

/** A string, bytes or file URL as text, not yet resolved against anything. */
export function checkPath(value: unknown, platform: Platform, name = 'path'): string {
  if (typeof value === 'string' && !value.includes('\0') && value.isWellFormed()) return value;
  const given = isUrl(value) ? fileUrlToPath(value, platform) : value;
  if (typeof given !== 'string' && !types.isUint8Array(given)) {
    throw invalidType(name, 'of type string or an instance of Buffer or URL', given);
  }
  const path = typeof given === 'string' ? given.toWellFormed() : nameFromBytes(given);
  if (path.includes('\0')) throw invalidValue(name, given, 'must be a string, Uint8Array, or URL without null bytes');
  return path;
}
