import { Buffer } from '../../../../runtime/bytes';
import { sha256 } from '../../../../runtime/digest';
import { InvalidSnapshotException } from '../../../errors/exceptions';

// The frame of a saved state: see docs/snapshots.md.

export const FORMAT_VERSION = 1;

/** As in PNG, the high bit and the line ends show a transfer that took the file for text. */
const SIGNATURE = [0x89, 0x48, 0x46, 0x53, 0x0d, 0x0a, 0x1a, 0x0a];
const VERSION_AT = 8;
const INDEX_LENGTH_AT = 12;
const DATA_LENGTH_AT = 16;
const HEADER_LENGTH = 24;
const CHECKSUM_LENGTH = 32;

export function damaged(why: string): Error {
  return new InvalidSnapshotException(`The saved state is damaged: ${why}.`);
}

/** @param fill Writes the files' bytes into a space of `dataLength`. */
export function seal(index: string, dataLength: number, fill: (data: Uint8Array) => void): Uint8Array {
  const dataAt = HEADER_LENGTH + Buffer.byteLength(index);
  const bytes = Buffer.alloc(dataAt + dataLength + CHECKSUM_LENGTH);
  bytes.set(SIGNATURE);
  bytes.writeUInt32LE(FORMAT_VERSION, VERSION_AT);
  bytes.writeUInt32LE(dataAt - HEADER_LENGTH, INDEX_LENGTH_AT);
  bytes.writeBigUInt64LE(BigInt(dataLength), DATA_LENGTH_AT);
  bytes.write(index, HEADER_LENGTH);
  fill(bytes.subarray(dataAt, -CHECKSUM_LENGTH));
  bytes.set(sha256(bytes.subarray(0, -CHECKSUM_LENGTH)), dataAt + dataLength);
  return bytes;
}

export function unseal(view: Uint8Array): { index: unknown; data: Uint8Array } {
  const bytes = Buffer.from(view.buffer, view.byteOffset, view.byteLength);
  if (bytes.subarray(0, SIGNATURE.length).some((byte, at) => byte !== SIGNATURE[at])) {
    const advice = 'If they were one, they have been treated as text: store them as binary.';
    throw new InvalidSnapshotException(`These bytes do not start as a saved state does. ${advice}`);
  }
  if (bytes.length < HEADER_LENGTH) throw truncated(bytes.length, `at least ${HEADER_LENGTH}`);
  const version = bytes.readUInt32LE(VERSION_AT);
  if (version > FORMAT_VERSION) {
    throw new InvalidSnapshotException(
      `The saved state has format version ${version}, and this heapfs reads up to ${FORMAT_VERSION}. Upgrade heapfs.`,
    );
  }
  const dataAt = HEADER_LENGTH + bytes.readUInt32LE(INDEX_LENGTH_AT);
  const length = dataAt + Number(bytes.readBigUInt64LE(DATA_LENGTH_AT)) + CHECKSUM_LENGTH;
  if (bytes.length < length) throw truncated(bytes.length, String(length));
  if (bytes.length > length) throw damaged(`${bytes.length - length} bytes follow its end`);
  if (!sha256(bytes.subarray(0, -CHECKSUM_LENGTH)).equals(bytes.subarray(-CHECKSUM_LENGTH))) {
    throw damaged('its checksum does not match');
  }
  if (version === 0) throw damaged('there is no format version 0');
  return { index: parse(bytes.subarray(HEADER_LENGTH, dataAt)), data: bytes.subarray(dataAt, -CHECKSUM_LENGTH) };
}

function truncated(length: number, expected: string): Error {
  return new InvalidSnapshotException(`The saved state is truncated: it has ${length} bytes, and needs ${expected}.`);
}

function parse(index: Buffer): unknown {
  try {
    return JSON.parse(index.toString());
  } catch {
    throw damaged('its index is not JSON');
  }
}
