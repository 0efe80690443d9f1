import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export function makeScratchDirectory() {
  return fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-')));
}

/** Removes a real tree, whatever modes a test left in it. */
export function removeScratchDirectory(directory) {
  const top = Buffer.from(directory);
  if (!fs.existsSync(top)) return;
  fs.chmodSync(top, 0o700);
  for (const name of fs.readdirSync(top, 'buffer')) {
    const child = Buffer.concat([top, Buffer.from(path.sep), name]);
    if (fs.lstatSync(child).isDirectory()) removeScratchDirectory(child);
    else fs.unlinkSync(child);
  }
  fs.rmdirSync(top);
}
