import type { Dirent } from 'node:fs';
import type { FileSystem } from '../../../engine/file-system/file-system';

/** What `vol.toTree()` shows. */
export interface ToTreeOptions {
  /** The directory at the top. By default the root. */
  dir?: string;
  /** How many levels are shown. By default 10. */
  depth?: number;
  /** What starts each line but the first. */
  tab?: string;
  /** What follows a directory's name. */
  separator?: '/' | '\\';
  /** By default directories come first, and names are in the locale's order. With `false` the order is `readdir`'s. */
  sort?: boolean;
}

interface Line {
  readonly text: string;
  /** The path, if the line is a directory's. */
  readonly directory: string | undefined;
  /** What starts the lines of its entries. */
  readonly indent: string;
  readonly level: number;
}

const directoriesFirst = (a: Dirent, b: Dirent): number =>
  Number(b.isDirectory()) - Number(a.isDirectory()) || a.name.localeCompare(b.name);

/**
 * The picture that memfs draws, which people's snapshots hold. `FileSystem.toTree` has another order and no depth.
 * @internal
 */
export function drawTree({ fs, path }: FileSystem, options: ToTreeOptions): string {
  const { dir = '/', depth = 10, tab = '', separator = '/', sort = true } = options;
  const lines: string[] = [];
  const pending: Line[] = [{ text: path.basename(dir), directory: dir, indent: tab, level: 0 }];
  for (let line = pending.pop(); line; line = pending.pop()) {
    const { text, directory, indent, level } = line;
    lines.push(directory === undefined ? text : `${text}${separator}${level < depth ? '' : ' (...)'}`);
    if (directory === undefined || level >= depth) continue;

    const entries = fs.readdirSync(directory, { withFileTypes: true });
    if (sort) entries.sort(directoriesFirst);
    entries.reverse().forEach((entry, index) => {
      const child = `${directory}/${entry.name}`;
      const [branch, trunk] = index === 0 ? ['└─ ', '   '] : ['├─ ', '│  '];
      pending.push({
        text: indent + branch + entry.name + (entry.isSymbolicLink() ? ` → ${fs.readlinkSync(child)}` : ''),
        directory: entry.isDirectory() ? child : undefined,
        indent: indent + trunk,
        level: level + 1,
      });
    });
  }
  return lines.join('\n');
}
