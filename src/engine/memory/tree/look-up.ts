import type { Configuration } from '../../config/configuration';
import { Failure } from '../../errors/failure';
import { isPlainUnit, LONGEST_PLAIN_NAME } from '../../path/name-rules';
import { byShortName, mayBeShortName } from '../../path/short-names';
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
  /** Set while look-ups are recorded. The walk notes each name but the last, which is left to its caller. */
  readonly misspellings: Misspellings | undefined;
  /** Following a link moves its access time. */
  markAccessed(link: SymbolicLink): void;
  /** Reads the entries of a mounted directory. Returns the directory as an object that will also get later ones. */
  readIn(directory: Directory): Directory | Failure;
  /** Finds a name in a directory that lies over another. */
  findInOverlay(directory: Directory, name: string, key: string, isOnTheWay: boolean): Inode | Failure;
}

/**
 * What to do with a symbolic link at the end of a path. `beforeSeparator` follows `link/` but not `link`.
 * `toCreate` follows both, unless the platform refuses to create a file at `name/`. `byName` follows both too, for a C
 * library's `realpath` that gives the kernel one name at a time: the path may have any length, and `.` and `..` need
 * no permission.
 */
export type Follow = 'always' | 'never' | 'beforeSeparator' | 'toCreate' | 'byName';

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
const LONGEST_DEVICE_NAME = 'null'.length;

/** How a walk ended, or `undefined` while it goes on. */
type Progress = Location | Failure | undefined;

/**
 * Walks a path name by name, as a kernel does: `..` leads to the real parent, and a link's target takes the place
 * of its name. Fails only if it cannot get as far as the last name.
 */
export function lookUp(namespace: Namespace, path: string, follow: Follow): Location | Failure {
  if (path === '') return Failure.notFound;
  if (namespace.platform.limits.isPathTooLong(path) && follow !== 'byName') return Failure.pathTooLong;
  const text = namespace.configuration.pathType.withMainSeparator(namespace.tree.translatePath?.(path) ?? path);
  return lookUpLastName(namespace, text) ?? new Walk(namespace, text, follow).run();
}

/** The usual case, without a walk: the directory is known from an earlier look-up, and the last name needs no care. */
function lookUpLastName(namespace: Namespace, text: string): Location | undefined {
  const { tree, configuration } = namespace;
  const { separator } = configuration.pathType;
  const plainEnd = startOfPlainEnd(text, separator);
  const start = startOfLastName(text, plainEnd, separator);
  if (start === text.length) return undefined;
  const isPlain = start === plainEnd && text.length - start <= LONGEST_PLAIN_NAME;
  const known =
    start === 0 && isPlain
      ? tree.directory(namespace.workingDirectoryNumber)
      : tree.knownDirectory(text, start, namespace.user);
  if (known === undefined) return undefined;
  const directory = known.extras ? namespace.readIn(known) : known;
  if (directory instanceof Failure || !maySearch(namespace, directory)) return undefined;

  const name = text.slice(start);
  const key = isPlain ? name : configuration.names.canonical(name);
  const node = childOf(namespace, directory, name, key, isPlain, false);
  const needsCare =
    node instanceof Failure
      ? mayLeadToDevice(namespace, name) || mayBeAlias(namespace, name)
      : node.kind === 'link' || node.extras?.unread;
  return needsCare ? undefined : { directory, name, key, node, hasTrailingSeparator: false };
}

/** One look-up under way: the directory that it has reached, and the text that is left. */
class Walk {
  readonly #namespace: Namespace;
  readonly #follow: Follow;
  #text: string;
  /** Where the next name starts in the text. */
  #next = 0;
  /** Set by `#begin`. */
  #directory!: Directory;
  #linkHops = 0;
  /** Whether the text alone leads here, as it does not after a short name or a link's relative target. */
  #isTextWhole = true;
  /** Of the directories that it has been in. */
  #highestNumber = 0;
  /** The last link that stood for the whole rest of the path. */
  #finalLink: SymbolicLink | undefined = undefined;
  /** Behind a junction: the whole path by way of it, and the length of the part of that which follows it. */
  #byJunction: { readonly path: string; readonly restLength: number } | undefined = undefined;

  constructor(namespace: Namespace, text: string, follow: Follow) {
    this.#namespace = namespace;
    this.#text = text;
    this.#follow = follow;
  }

  run(): Location | Failure {
    let end = this.#begin();
    while (end === undefined) end = this.#takeName();
    return end;
  }

  /** Starts at a known grandparent if it can. Else building a deep tree would take quadratic time. */
  #begin(): Progress {
    const { tree, user, configuration, workingDirectoryNumber } = this.#namespace;
    const { pathType } = configuration;
    const { separator } = pathType;
    const text = this.#text;
    const parentName = startOfLastName(text, startOfLastName(text, text.length, separator) - 1, separator);
    const isBelowRoot = parentName > pathType.rootOf(text).length && text[parentName] !== separator;
    const grandparent = isBelowRoot ? tree.knownDirectory(text, parentName, user) : undefined;
    if (grandparent !== undefined) {
      this.#directory = grandparent;
      this.#next = parentName;
      return undefined;
    }
    this.#directory = tree.directory(workingDirectoryNumber);
    return this.#takeRoot();
  }

  /** Looks the next name up in the present directory, and moves on to what it names. */
  #takeName(): Progress {
    const namespace = this.#namespace;
    const { names, pathType } = namespace.configuration;
    const directory = this.#directory.extras ? namespace.readIn(this.#directory) : this.#directory;
    if (directory instanceof Failure) return directory;
    if (!maySearch(namespace, directory) && !this.#passesWithoutSearch()) return Failure.accessDenied;
    this.#directory = directory;
    if (directory.number > this.#highestNumber) this.#highestNumber = directory.number;

    const text = this.#text;
    const end = endOfName(text, this.#next, pathType.separator);
    if (end === text.length) this.#rememberDirectory();
    const given = text.slice(this.#next, end);
    const name = mayBeAlias(namespace, given) ? this.#longNameOf(given) : given;
    const key = names.canonical(name);
    this.#next = skipSeparators(text, end, pathType.separator);
    const isLast = this.#next === text.length;
    const hasTrailingSeparator = end < text.length;

    let node = childOf(namespace, directory, name, key, false, !isLast);
    if (node instanceof Failure) {
      const device = mayLeadToDevice(namespace, name) ? this.#takeNullDevice(name, end) : undefined;
      if (device || !isLast) return device ?? node;
    } else if (node.kind === 'link' && (!isLast || this.#followsLastLink(hasTrailingSeparator))) {
      return this.#takeLink(node, key, name, text.slice(end));
    } else if (!isLast) {
      return this.#enter(node, key, name);
    } else if (node.kind === 'directory') {
      if ((node = this.#arriveIn(node)) instanceof Failure) return node;
    } else if (this.#finalLink?.type === 'junction' && namespace.platform.rules.linksHaveTypes) {
      return Failure.notFound;
    }
    return { directory, name, key, node, hasTrailingSeparator };
  }

  /** Whether the next name is a `.` or `..` that needs no permission. Other look-ups must not learn of that way. */
  #passesWithoutSearch(): boolean {
    const { separator } = this.#namespace.configuration.pathType;
    const name = this.#text.slice(this.#next, endOfName(this.#text, this.#next, separator));
    this.#isTextWhole = false;
    return this.#follow === 'byName' && (name === '.' || name === '..');
  }

  /** Short names are not stored. They are numbered among the entries that are there now. */
  #longNameOf(name: string): string {
    const directory = this.#directory;
    if (directory.get(this.#namespace.configuration.names.canonical(name))) return name;
    const entries = directory.entries().sort((a, b) => a.number - b.number);
    const long = byShortName(entries.map((entry) => entry.name)).get(name.toUpperCase());
    if (long !== undefined) this.#isTextWhole = false;
    return long ?? name;
  }

  /** Lets the next look-up in this directory skip the walk. */
  #rememberDirectory(): void {
    const { tree, user } = this.#namespace;
    if (!this.#isTextWhole || this.#text[this.#next - 1] !== this.#namespace.configuration.pathType.separator) return;
    tree.knownDirectories.add(this.#text.slice(0, this.#next), user, this.#directory.number, this.#highestNumber);
  }

  /** Goes to the root that the text starts with, if it has one. A root such as `\` is that of the present directory. */
  #takeRoot(): Progress {
    const namespace = this.#namespace;
    const { pathType, names } = namespace.configuration;
    const root = pathType.rootOf(this.#text);
    if (root === '') return undefined;
    const whole = pathType.isAbsoluteRoot(root)
      ? pathType.formatRoot(root)
      : namespace.tree.namesOf(this.#directory)[0]!;
    const top = namespace.tree.root(names.canonical(whole));
    if (top === undefined) return lookUpDevice(namespace, this.#text) ?? Failure.notFound;
    this.#directory = top;
    this.#next = skipSeparators(this.#text, root.length, pathType.separator);
    if (this.#next < this.#text.length) return undefined;
    const directory = top.extras?.unread ? namespace.readIn(top) : top;
    if (directory instanceof Failure) return directory;
    return { directory, name: '', key: '', node: directory, hasTrailingSeparator: false };
  }

  #enter(node: Inode, key: string, name: string): Progress {
    if (node.kind !== 'directory') return Failure.parentNotDirectory;
    this.#namespace.misspellings?.note(this.#directory, key, name);
    this.#directory = node;
    return undefined;
  }

  /** The directory at the end of the path, with all its entries. On Windows, a link of the type `file` cannot lead to it. */
  #arriveIn(directory: Directory): Directory | Failure {
    if (this.#finalLink?.type === 'file' && this.#namespace.platform.rules.linksHaveTypes) return Failure.accessDenied;
    return directory.extras?.unread ? this.#namespace.readIn(directory) : directory;
  }

  /** Goes on with the link's target, and then `rest`. */
  #takeLink(link: SymbolicLink, key: string, name: string, rest: string): Progress {
    const namespace = this.#namespace;
    const { limits, rules } = namespace.platform;
    const { pathType } = namespace.configuration;
    const target = pathType.withMainSeparator(link.target);
    const root = pathType.rootOf(target);
    this.#linkHops += root === '' ? 1 : limits.absoluteLinkCost;
    if (this.#linkHops > limits.linkHops) return Failure.linkLoop;
    if (this.#next === this.#text.length) this.#finalLink = link;
    else if (rules.linksHaveTypes && link.type === 'file') return Failure.accessDenied;
    namespace.misspellings?.note(this.#directory, key, name);
    namespace.markAccessed(link);
    // Where only its separator has the link followed, that is used up, so a second link is not followed.
    const isSpent =
      rules.trailingSeparatorAlwaysFollows && this.#next === this.#text.length && !this.#followsLastLink(false);
    this.#text =
      (rules.linksHaveTypes ? this.#throughJunctions(link, name, target, rest) : target) + (isSpent ? '' : rest);
    this.#next = 0;
    this.#isTextWhole = root !== '' && pathType.isAbsoluteRoot(root);
    const mayBeKnown = this.#isTextWhole && this.#finalLink === undefined;
    return (mayBeKnown ? lookUpLastName(namespace, this.#text) : undefined) ?? this.#takeRoot();
  }

  /** A relative link behind a junction starts from its place by way of the junction, and not from its real one. */
  #throughJunctions(link: SymbolicLink, name: string, target: string, rest: string): string {
    const { pathType } = this.#namespace.configuration;
    const way = this.#byJunction && rest.length < this.#byJunction.restLength ? this.#byJunction.path : undefined;
    if (link.type === 'junction') {
      const path = way ?? pathType.childOf(pathOf(this.#namespace, this.#directory), name) + rest;
      this.#byJunction = { path, restLength: rest.length };
      return target;
    }
    if (way === undefined) return target;
    this.#byJunction = undefined;
    if (pathType.rootOf(target) !== '') return target;
    return this.#namespace.platform.paths.module.join(way.slice(0, way.length - rest.length), '..', target);
  }

  #followsLastLink(hasTrailingSeparator: boolean): boolean {
    const follow = this.#follow;
    const { rules } = this.#namespace.platform;
    if (!hasTrailingSeparator) return follow !== 'never' && follow !== 'beforeSeparator';
    if (follow === 'toCreate') return !rules.trailingSeparatorForbidsCreation;
    return follow !== 'never' || rules.trailingSeparatorAlwaysFollows;
  }

  /** @param end Where the name ends in the text. */
  #takeNullDevice(name: string, end: number): Progress {
    const namespace = this.#namespace;
    const here = pathOf(namespace, this.#directory);
    return lookUpDevice(namespace, namespace.configuration.pathType.childOf(here, name + this.#text.slice(end)));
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

export function pathOf(
  { tree, configuration }: Pick<Namespace, 'tree' | 'configuration'>,
  directory: Directory,
): string {
  const [root = '', ...names] = tree.namesOf(directory);
  return configuration.pathType.format(root, names);
}

/** The null device is in no listing. Its absolute path leads to it unless a file has that path. */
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

export function isSearchableByAll({ mode }: Directory): boolean {
  return (mode & SEARCHABLE_BY_ALL) === SEARCHABLE_BY_ALL;
}

function maySearch(namespace: Namespace, directory: Directory): boolean {
  return isSearchableByAll(directory) || namespace.platform.permissions.allows(namespace.user, directory, EXECUTE);
}

function mayBeAlias({ platform }: Namespace, name: string): boolean {
  return platform.rules.hasShortNames && mayBeShortName(name);
}

/** Whether a missing name could be part of the null device's path, as `dev` is. */
function mayLeadToDevice({ platform }: Namespace, name: string): boolean {
  return name.length <= LONGEST_DEVICE_NAME && platform.environment.nullDevice.includes(name);
}

/** For a name that nothing has, the failure says whether anything could have it. */
function childOf(
  namespace: Namespace,
  directory: Directory,
  name: string,
  key: string,
  isPlain: boolean,
  isOnTheWay: boolean,
): Inode | Failure {
  const { tree } = namespace;
  const isOverlaid = directory.extras?.lower !== undefined;
  const entry = directory.get(key);
  if (entry !== undefined && !isOverlaid) return tree.get(entry.number);
  if (name === '.') return directory;
  if (name === '..') return tree.directory(directory.parent);
  if (directory.links === 0) return Failure.notFound;
  const refusal = isPlain
    ? undefined
    : namespace.platform.limits.checkName(namespace.configuration.names.display(name));
  return refusal ?? (isOverlaid ? namespace.findInOverlay(directory, name, key, isOnTheWay) : Failure.notFound);
}

function endOfName(text: string, from: number, separator: string): number {
  const code = separator.charCodeAt(0);
  while (from < text.length && text.charCodeAt(from) !== code) from++;
  return from;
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
