import type * as Crypto from 'node:crypto';

export function sha256(bytes: Uint8Array): Buffer {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- It is slow to load and seldom needed.
  const hash = (require('node:crypto') as typeof Crypto).createHash('sha256');
  // One update takes less than 2 GiB.
  for (let at = 0; at < bytes.length; at += 2 ** 30) hash.update(bytes.subarray(at, at + 2 ** 30));
  return hash.digest();
}
