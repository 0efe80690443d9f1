import { Buffer } from 'node:buffer';
import type { BigIntStats, Dirent, Stats } from 'node:fs';
import type { Failure } from '../../engine/errors/failure';
import { nameFromBytes, nameToBytes } from '../../engine/path/name-bytes';
import type { FileKind } from '../../engine/platform/permissions';
import type { Attributes, DirectoryEntry } from '../../engine/provider/provider';
import { attempt } from './host-failure';
import { realSystem } from './real-system';

// Names go to and from the real disk as bytes, so that those which are not UTF-8 survive.

export function toHostPath(path: string): string | Buffer {
  return path.isWellFormed() ? path : nameToBytes(path);
}

export function statOnHost(path: string, follow: boolean): Attributes | Failure {
  const { fs } = realSystem();
  return attempt(() => toAttributes((follow ? fs.statSync : fs.lstatSync)(toHostPath(path), { bigint: true })));
}

export function listOnHost(path: string): DirectoryEntry[] | Failure {
  return attempt(() => {
    const { fs } = realSystem();
    // Bun gives names as bytes only without their types.
    if (process.versions.bun) {
      const entries = fs.readdirSync(toHostPath(path), { encoding: 'latin1', withFileTypes: true });
      return entries.map((entry) => ({ name: nameFromBytes(Buffer.from(entry.name, 'latin1')), kind: kindOf(entry) }));
    }
    // Text takes half as long, and shows by this character where it has lost bytes.
    const asText = path.isWellFormed() ? fs.readdirSync(path, { withFileTypes: true }) : undefined;
    if (asText?.every(({ name }) => !name.includes('\ufffd')))
      return asText.map((entry) => ({ name: entry.name, kind: kindOf(entry) }));
    const entries = fs.readdirSync(toHostPath(path), { encoding: 'buffer', withFileTypes: true });
    return entries.map((entry) => ({ name: nameFromBytes(entry.name), kind: kindOf(entry) }));
  });
}

export function readLinkOnHost(path: string): string | Failure {
  // Deno takes the encoding only in an object.
  return attempt(() => nameFromBytes(realSystem().fs.readlinkSync(toHostPath(path), { encoding: 'buffer' })));
}

export function realPathOnHost(path: string): string | Failure {
  return attempt(() => nameFromBytes(realSystem().fs.realpathSync.native(toHostPath(path), 'buffer')));
}

export function toAttributes(stats: BigIntStats): Attributes {
  return {
    kind: kindOf(stats),
    device: Number(stats.dev),
    inode: Number(stats.ino),
    mode: Number(stats.mode) & 0o7777,
    links: Number(stats.nlink),
    uid: Number(stats.uid),
    gid: Number(stats.gid),
    size: Number(stats.size),
    allocated: Number(stats.blocks) * 512,
    accessed: stats.atimeNs,
    modified: stats.mtimeNs,
    changed: stats.ctimeNs,
    born: stats.birthtimeNs,
    extended: undefined,
  };
}

/** Pipes and sockets count as devices. */
export function kindOf(entry: Stats | BigIntStats | Dirent<string | Buffer>): FileKind {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'directory';
  return entry.isSymbolicLink() ? 'link' : 'device';
}
