import { quote } from '../../engine/errors/illegal-argument';
import { exceedsBytes } from '../../engine/path/name-bytes';
import { decodeName } from './format/entry-names';
import type { NameCharset } from './format/name-charset';
import type { Entry } from './format/records';
import { ZipException } from './format/zip-exception';

/** The longest path, counting its first slash, as on Linux. This also limits how deep an archive can be. */
export const MAX_PATH_BYTES = 4095;

/** An entry, and its place in the archive. */
export interface Member {
  readonly entry: Entry;
  /** With single slashes between the names, none at the start, and one at the end of a directory's. */
  readonly path: string;
  readonly index: number;
}

/** A directory of the archive. It has no member if only the names of other entries imply it. */
export class Folder {
  member: Member | undefined = undefined;
  readonly children = new Map<string, Folder | Member>();
}

/** Finds a name that must be cleaned or refused: it has a backslash, a NUL, or a part that is empty, `.` or `..`. */
const IRREGULAR = /[\\\0]|(?:^|\/)(?:\/|\.\.?(?:\/|$))/;

/** Sorts the entries into directories. Of entries with one name, the last counts, as in the JDK and in Python. */
export function indexArchive(entries: readonly Entry[], codePage: NameCharset | undefined): Folder {
  const root = new Folder();
  const folders = new Map([['', root]]);
  const folderAt = (path: string): Folder => {
    const folder = folders.get(path) ?? path.slice(0, -1).split('/').reduce(subfolder, root);
    folders.set(path, folder);
    return folder;
  };

  entries.forEach((entry, index) => {
    const path = toPath(decodeName(entry, codePage));
    const member = { entry, path, index };
    const nameStart = path.lastIndexOf('/') + 1;
    const folder = folderAt(path.slice(0, nameStart));
    const name = path.slice(nameStart);
    const present = name === '' ? folder : folder.children.get(name);
    if (present instanceof Folder) markAsFolder(present, member);
    else folder.children.set(name, member);
  });
  return root;
}

function subfolder(parent: Folder, name: string): Folder {
  const present = parent.children.get(name);
  if (present instanceof Folder) return present;
  const folder = new Folder();
  if (present) markAsFolder(folder, present);
  parent.children.set(name, folder);
  return folder;
}

/** Some tools leave the slash off a directory's name. But content under such a name would be lost. */
function markAsFolder(folder: Folder, member: Member): void {
  const isFile = member.entry.size > 0 && !member.path.endsWith('/');
  if (isFile) throw new ZipException(`${quote(`/${member.path}`)} is both a file and a directory`);
  folder.member = member;
}

export function checkNameLength(name: string): void {
  if (exceedsBytes(name, MAX_PATH_BYTES - 1)) {
    throw new ZipException(`the name ${quote(name)} is over the limit of ${MAX_PATH_BYTES - 1} bytes`);
  }
}

function toPath(name: string): string {
  checkNameLength(name);
  if (!IRREGULAR.test(name)) return name;
  const names = name.split(/[/\\]/);
  if (names.includes('..'))
    throw new ZipException(`the name ${quote(name)} has '..' in it, which could leave the root`);
  if (name.includes('\0')) throw new ZipException(`the name ${quote(name)} has a NUL in it`);
  const isName = (each: string): boolean => each !== '' && each !== '.';
  const path = names.filter(isName).join('/');
  return path === '' || isName(names.at(-1)!) ? path : `${path}/`;
}
