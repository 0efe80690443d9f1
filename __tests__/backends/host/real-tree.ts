import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { makeScratchDirectory, removeScratchDirectory } from '../../support/scratch';

const made = [];
afterAll(() => made.forEach(removeScratchDirectory));

/** Links, modes and names that differ only in case need a disk such as Linux's. */
export const onLinux = process.platform === 'linux' ? describe : describe.skip;

/** A real directory, made without heapfs. `null` is a directory, and `{ link }` a symbolic link. */
export function realTree(files = {}) {
  const top = makeScratchDirectory();
  made.push(top);
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(top, name);
    fs.mkdirSync(content === null ? file : path.dirname(file), { recursive: true });
    if (typeof content?.link === 'string') fs.symlinkSync(content.link.replace('TOP', top), file);
    else if (content !== null) fs.writeFileSync(file, content);
  }
  return top;
}

/** Covers names, bytes, targets, modes, owners, and the times that any change moves. */
export function hashOf(top) {
  const hash = createHash('sha256');
  const pending = [top];
  for (const file of pending) {
    const stats = fs.lstatSync(file, { bigint: true });
    hash.update([file, stats.ino, stats.mode, stats.uid, stats.nlink, stats.mtimeNs, stats.ctimeNs].join());
    if (stats.isFile()) hash.update(fs.readFileSync(file));
    if (stats.isSymbolicLink()) hash.update(fs.readlinkSync(file));
    if (stats.isDirectory()) pending.push(...fs.readdirSync(file).map((name) => path.join(file, name)));
  }
  return hash.digest('hex');
}
