import type { Configuration } from '../../config/configuration';
import { Failure } from '../../errors/failure';
import { isPlainUnit, LONGEST_PLAIN_NAME } from '../../path/name-rules';
import { EXECUTE, type User } from '../../platform/permissions';
import type { Platform } from '../../platform/platform';
import type { Directory } from './directory';
import type { Inode, SymbolicLink } from './inode';
import type { Misspellings } from './misspellings';
import { DEVICE_DIRECTORY, NULL_DEVICE, type Tree } from './tree';

/** What a look-up needs from its file system. */
export interface Namespace {
  readonly tree: Tree;
  readonly configuration: Configuration;
  readonly platform: Platform;
  readonly user: User;
  readonly workingDirectoryNumber: number;
  /** Set while look-ups are recorded. It hears of the names on the way, and not of the one at the end. */
  readonly misspellings: Misspellings | undefined;
  /** Following a link reads it. */
  markAccessed(link: SymbolicLink): void;
  /** The directory with the entries that were still in its source. */
  readIn(directory: Directory): Directory | Failure;
}

/**
 * What to do with a symbolic link at the end of a path. `beforeSeparator` follows `link/` but not `link`.
 * `toCreate` follows both, unless the platform refuses to create a file at `name/`.
 */
export type Follow = 'always' | 'never' | 'beforeSeparator' | 'toCreate';

/** Where a path leads: a place in a directory, and what is there, if anything. */
export interface Location {
  readonly directory: Directory;
  /** The last name as the path spelt it, which may be `.` or `..`. Empty if the path is a root. */
  readonly name: string;
  /** The name's canonical form. */
  readonly key: string;
  /** A failure other than `notFound` says that nothing can have this name. */
  readonly node: Inode | Failure;
  readonly hasTrailingSeparator: boolean;
}

const SEARCHABLE_BY_ALL = 0o111;
/** Past this length, a walk starts one directory up if it can. Else building a deep tree would walk it again and again. */
const LONG_WALK = 256;
const LONGEST_DEVICE_NAME = 'null'.length;

/**
 * Walks a path name by name, as a kernel does: `..` leads to the real parent, and a link's target takes the place
 * of its name. Fails only if it cannot get as far as the last name.
 */
export function lookUp(namespace: Namespace, path: string, follow: Follow): Location | Failure {
  const { tree, platform, configuration, user } = namespace;
  const { pathType, names } = configuration;
  const { separator } = pathType;
  if (path === '') return Failure.notFound;
  if (platform.limits.isPathTooLong(path)) return Failure.pathTooLong;

  let text = pathType.withMainSeparator(path);
  const plainEnd = startOfPlainEnd(text, separator);
  const lastName = startOfLastName(text, plainEnd, separator);
  const endsPlainly = lastName === plainEnd && text.length - lastName <= LONGEST_PLAIN_NAME;
  const prefix = text.slice(0, lastName);
  const known = lastName < text.length ? tree.knownDirectories.get(prefix, user) : undefined;
  let directory = tree.directory(known ?? namespace.workingDirectoryNumber);
  let start = known === undefined ? 0 : lastName;
  let isWorthKnowing = false;
  if (known === undefined && lastName > LONG_WALK && lastName < text.length) {
    const parentEnd = startOfLastName(text, lastName - 1, separator);
    const parent = tree.knownDirectories.get(text.slice(0, parentEnd), user);
    if (parent !== undefined) {
      directory = tree.directory(parent);
      start = skipSeparators(text, parentEnd, separator);
      isWorthKnowing = true;
    }
  }
  let hops = 0;
  /** The last link that stood for the whole rest of the path. */
  let finalLink: SymbolicLink | undefined;

  for (;;) {
    const root = start === 0 ? pathType.rootOf(text) : '';
    if (root !== '') {
      const top = rootDirectory(namespace, root, directory);
      if (top === undefined) return lookUpDevice(namespace, text) ?? Failure.notFound;
      directory = top;
      isWorthKnowing = pathType.isAbsoluteRoot(root);
      start = skipSeparators(text, root.length, separator);
    }
    if (directory.extras?.unread) {
      const whole = namespace.readIn(directory);
      if (whole instanceof Failure) return whole;
      directory = whole;
    }
    if (root !== '' && start === text.length) {
      return { directory, name: '', key: '', node: directory, hasTrailingSeparator: false };
    }
    const isAtLastName = hops === 0 && start === lastName;
    if (isWorthKnowing && isAtLastName) tree.knownDirectories.add(prefix, user, directory.number);
    const isOpenToAll = (directory.mode & SEARCHABLE_BY_ALL) === SEARCHABLE_BY_ALL;
    if (!isOpenToAll && !platform.permissions.allows(user, directory, EXECUTE)) return Failure.accessDenied;

    let end = isAtLastName ? -1 : text.indexOf(separator, start);
    if (end < 0) end = text.length;
    const name = text.slice(start, end);
    const isPlain = isAtLastName && endsPlainly;
    const key = isPlain ? name : names.canonical(name);
    start = skipSeparators(text, end, separator);
    const isLast = start === text.length;
    const hasTrailingSeparator = end < text.length;
    const node =
      childOf(tree, directory, name, key) ?? (isPlain ? Failure.notFound : whyAbsent(namespace, directory, name));

    if (node instanceof Failure) {
      const mayBeDevice = name.length <= LONGEST_DEVICE_NAME && platform.environment.nullDevice.includes(name);
      const device =
        mayBeDevice && lookUpDevice(namespace, pathType.childOf(pathOf(namespace, directory), name + text.slice(end)));
      return device || (isLast ? { directory, name, key, node, hasTrailingSeparator } : node);
    } else if (node.kind === 'link' && (!isLast || follows(follow, hasTrailingSeparator, platform))) {
      const target = pathType.withMainSeparator(node.target);
      hops += pathType.rootOf(target) === '' ? 1 : platform.limits.absoluteLinkCost;
      if (hops > platform.limits.linkHops) return Failure.linkLoop;
      if (isLast) finalLink = node;
      else if (platform.rules.linksHaveTypes && node.type === 'file') return Failure.accessDenied;
      namespace.misspellings?.note(directory, key, name);
      namespace.markAccessed(node);
      text = target + text.slice(end);
      start = 0;
    } else if (isLast) {
      const isMistyped = finalLink?.type === 'file' && platform.rules.linksHaveTypes && node.kind === 'directory';
      if (isMistyped) return Failure.accessDenied;
      const whole = node.extras?.unread && node.kind === 'directory' ? namespace.readIn(node) : node;
      return whole instanceof Failure ? whole : { directory, name, key, node: whole, hasTrailingSeparator };
    } else if (node.kind === 'directory') {
      namespace.misspellings?.note(directory, key, name);
      directory = node;
    } else {
      return Failure.parentNotDirectory;
    }
  }
}

/** What is at a location, for an operation that needs it to exist. */
export function nodeAt(location: Location | Failure): Inode | Failure {
  if (location instanceof Failure) return location;
  const { node } = location;
  if (node instanceof Failure || !location.hasTrailingSeparator) return node;
  return node.kind === 'directory' ? node : Failure.notDirectory;
}

/** Whether the location is an entry of its directory, and so can be made, moved or removed. */
export function isEntry({ name }: Location): boolean {
  return name !== '' && name !== '.' && name !== '..';
}

export function pathOf({ tree, configuration }: Namespace, directory: Directory): string {
  const [root = '', ...names] = tree.namesOf(directory);
  return configuration.pathType.format(root, names);
}

/** The null device is in no listing. It answers for its absolute path wherever no file does. */
function lookUpDevice({ tree, platform, configuration }: Namespace, path: string): Location | Failure | undefined {
  const { nullDevice } = platform.environment;
  const { names, pathType } = configuration;
  if (names.canonical(path.slice(0, nullDevice.length)) !== nullDevice) return undefined;
  const rest = path.slice(nullDevice.length);
  if (rest !== '') return rest.startsWith(pathType.separator) ? Failure.parentNotDirectory : undefined;
  const directory = tree.directory(DEVICE_DIRECTORY);
  const name = nullDevice.slice(directory.name.length);
  return { directory, name, key: name, node: tree.get(NULL_DEVICE), hasTrailingSeparator: false };
}

function childOf(tree: Tree, directory: Directory, name: string, key: string): Inode | undefined {
  const entry = directory.get(key);
  if (entry !== undefined) return tree.get(entry.number);
  if (name === '.') return directory;
  return name === '..' ? tree.directory(directory.parent) : undefined;
}

/** The limits hold for the name as it would be stored. */
function whyAbsent({ platform, configuration }: Namespace, directory: Directory, name: string): Failure {
  if (directory.links === 0) return Failure.notFound;
  return platform.limits.checkName(configuration.names.display(name)) ?? Failure.notFound;
}

function rootDirectory({ tree, configuration }: Namespace, root: string, from: Directory): Directory | undefined {
  const { pathType, names } = configuration;
  const absolute = pathType.isAbsoluteRoot(root) ? pathType.formatRoot(root) : tree.namesOf(from)[0]!;
  return tree.root(names.canonical(absolute));
}

function follows(follow: Follow, hasTrailingSeparator: boolean, { rules }: Platform): boolean {
  if (!hasTrailingSeparator) return follow === 'always' || follow === 'toCreate';
  if (follow === 'toCreate') return !rules.trailingSeparatorForbidsCreation;
  return follow !== 'never' || rules.trailingSeparatorAlwaysFollows;
}

function skipSeparators(text: string, from: number, separator: string): number {
  const code = separator.charCodeAt(0);
  while (from < text.length && text.charCodeAt(from) === code) from++;
  return from;
}

/** Where the run of plain units at the end of the last name starts. */
function startOfPlainEnd(text: string, separator: string): number {
  const code = separator.charCodeAt(0);
  let start = text.length;
  for (; start > 0; start--) {
    const unit = text.charCodeAt(start - 1);
    if (unit === code || !isPlainUnit(unit)) break;
  }
  return start;
}

/** The index after the last separator before `from`. A loop, because `lastIndexOf` leaves compiled code. */
function startOfLastName(text: string, from: number, separator: string): number {
  const code = separator.charCodeAt(0);
  while (from > 0 && text.charCodeAt(from - 1) !== code) from--;
  return from;
}
