import type { FileSystem } from '../../engine/file-system/file-system';
import { quotePath } from '../diagnostics/quote-path';
import { firstOf } from './matcher-context';

const NEAREST_COUNT = 3;
const ENTRY_LIMIT = 20;
const LEVELS_SHOWN = 2;
/** No system has longer names, and comparing them would take long. */
const LONGEST_NAME = 255;

/** For a path that does not exist: where it breaks off, the names there that are most like it, and the tree there. */
export function surroundingsOf(fileSystem: FileSystem, absent: string): string[] {
  const { fs, path } = fileSystem;
  let missing = absent;
  const isDirectory = (candidate: string): boolean => fs.existsSync(candidate) && fs.statSync(candidate).isDirectory();
  while (path.dirname(missing) !== missing && !isDirectory(path.dirname(missing))) missing = path.dirname(missing);
  const directory = path.dirname(missing);
  if (directory === missing) return [`There is no root ${quotePath(missing)}.`];

  const name = path.basename(missing);
  const nearest = nearestNames(name, fs.readdirSync(directory)).map(quotePath).join(', ');
  const cause = fs.existsSync(missing)
    ? `${quotePath(missing)} is not a directory.`
    : `There is no ${quotePath(name)} in ${quotePath(directory)}.${nearest && ` The nearest names are: ${nearest}.`}`;
  return [cause, [directory, ...picture(fileSystem, directory, LEVELS_SHOWN)].join('\n')];
}

/** Only the top of the tree, since it may be a mounted `node_modules`. */
function picture(fileSystem: FileSystem, directory: string, levels: number): string[] {
  const { fs, path } = fileSystem;
  const entries = fs.readdirSync(directory, { withFileTypes: true });
  const lines = entries.map((entry) => entry.name + (entry.isDirectory() ? path.sep : ''));
  return firstOf(lines, ENTRY_LIMIT / (LEVELS_SHOWN + 1 - levels)).flatMap((line, index, shown) => {
    const [branch, indent] = index === shown.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
    const isOpened = levels > 1 && line.endsWith(path.sep);
    const inside = isOpened ? picture(fileSystem, path.join(directory, line), levels - 1) : [];
    return [branch + line, ...inside.map((each) => indent + each)];
  });
}

function nearestNames(wanted: string, names: readonly string[]): string[] {
  if (wanted.length > LONGEST_NAME) return [];
  const fold = (name: string): string => name.normalize().toLowerCase();
  return names
    .map((name) => ({ name, distance: editDistance(fold(wanted), fold(name)) }))
    .filter(({ name, distance }) => distance <= Math.max(wanted.length, name.length) / 2)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, NEAREST_COUNT)
    .map(({ name }) => name);
}

/** How many characters must be added, removed or replaced to turn one text into the other. */
function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const line = [row];
    for (let column = 1; column <= b.length; column++) {
      const replaced = above[column - 1]! + (a[row - 1] === b[column - 1] ? 0 : 1);
      line.push(Math.min(replaced, above[column]! + 1, line[column - 1]! + 1));
    }
    above = line;
  }
  return above[b.length]!;
}
