import type { Buffer } from 'node:buffer';
import { Folder, type Member } from './archive-index';
import type { Entry } from './format/records';

/** Whether the main section of the manifest says `Multi-Release: true`. */
export function isMultiRelease(root: Folder, read: (entry: Entry) => Buffer): boolean {
  const manifest = find(root, 'META-INF', 'MANIFEST.MF');
  if (manifest === undefined || manifest instanceof Folder) return false;
  const text = read(manifest.entry).toString().replace(/\r\n?/g, '\n');
  const [mainSection = ''] = text.split('\n\n', 1);
  // A line that starts with a space continues the one before it.
  return /^multi-release: true$/im.test(mainSection.replaceAll('\n ', ''));
}

/** Lays each `META-INF/versions/N` up to `release` over the root, the newest on top. */
export function showRelease(root: Folder, release: number): void {
  const versions = find(root, 'META-INF', 'versions');
  if (!(versions instanceof Folder)) return;
  const layers = [...versions.children].filter(([name]) => /^\d+$/.test(name) && Number(name) <= release);
  for (const [, layer] of layers.sort(([a], [b]) => Number(a) - Number(b))) {
    if (layer instanceof Folder) layOver(root, layer);
  }
}

/** Folders are copied, not shared, so that a later layer does not change how an earlier one looks in its own place. */
function layOver(root: Folder, layer: Folder): void {
  const pending = [{ below: root, above: layer }];
  for (const { below, above } of pending) {
    for (const [name, child] of above.children) {
      if (!(child instanceof Folder)) {
        below.children.set(name, child);
        continue;
      }
      const present = below.children.get(name);
      const folder = present instanceof Folder ? present : new Folder();
      below.children.set(name, folder);
      pending.push({ below: folder, above: child });
    }
  }
}

function find(root: Folder, directory: string, name: string): Folder | Member | undefined {
  const folder = root.children.get(directory);
  return folder instanceof Folder ? folder.children.get(name) : undefined;
}
