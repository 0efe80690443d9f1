import type { Buffer } from '../../../runtime/bytes';
import { Failure } from '../../errors/failure';
import { compareBytes, sortByName } from '../../path/name-bytes';
import { EXECUTE, READ, type Guarded } from '../../platform/permissions';
import type { Attributes, DirectoryEntry } from '../../provider/provider';
import type { Timestamp } from '../../provider/timestamp';
import type { MemoryStore } from '../memory-store';
import type { Inode } from '../tree/inode';
import type { Tree } from '../tree/tree';
import { mirror, toInode } from './lower-directory';
import type { LowerEntry } from './lower-entry';

/** No path of this many characters is too long, whatever they are. */
const SAFE_LENGTH = 1024;
/** Fewer reads in a row are quicker as look-ups. So the more such runs follow each other, the longer it pauses. */
const SHORTEST_RUN = 4;
const LONGEST_PAUSE = 32;

/** What reads have seen of one lower entry. */
interface Glance {
  lower: LowerEntry;
  /** The number that its inode has, or will get. */
  readonly number: number;
  readonly parent: number;
  /** Its inode, if it had one before. */
  readonly node: Inode | undefined;
  listedAt: Timestamp | undefined;
  /** Those of a directory's entries that have a glance and no inode. */
  children: Map<string, Glance> | undefined;
}

/** Where the part of a path before its last name leads, while the lower links on the way keep their targets. */
interface Route {
  readonly directory: Glance;
  readonly links: readonly LowerEntry[];
}

/** `undefined` says that it takes a full look-up to tell. */
type Answer<T> = T | Failure | undefined;

/**
 * Answers reads of what an overlay has not changed, and puts off the inodes that look-ups would make for them. It
 * knows only the usual case: Linux's rules, exact names, the configured user, and no failure but a missing name.
 */
export class Glances {
  readonly #store: MemoryStore;
  readonly #tree: Tree;
  readonly #device: number;
  /** Those that have no inode, in the order of their numbers. */
  readonly #pending: Glance[] = [];
  readonly #ofNodes = new Map<number, Glance>();
  readonly #routes = new Map<string, Route>();
  /** How many reads it has tried since it last settled. */
  #run = 0;
  #shortRuns = 0;
  /** How many reads it will leave to look-ups. */
  #pause = 0;

  /** All other code must get the tree from `settle`. */
  constructor(store: MemoryStore, tree: Tree) {
    this.#store = store;
    this.#tree = tree;
    this.#device = tree.root('/')!.device;
  }

  stat(path: string, follow: boolean): Answer<Attributes> {
    const glance = this.#find(path);
    if (glance === undefined || glance instanceof Failure) return glance;
    const { attributes } = glance.lower;
    if (follow && attributes.kind === 'link') return undefined;
    return { ...attributes, device: this.#device, inode: glance.number };
  }

  readWhole(path: string): Answer<Buffer> {
    const glance = this.#find(path);
    if (glance === undefined || glance instanceof Failure) return glance;
    const { lower } = glance;
    return lower.attributes.kind === 'file' && this.#allows(lower.attributes, READ) ? lower.readWhole() : undefined;
  }

  list(path: string): Answer<readonly DirectoryEntry[]> {
    const glance = this.#find(path);
    if (glance === undefined || glance instanceof Failure) return glance;
    const { lower, node, children } = glance;
    if (lower.attributes.kind !== 'directory' || !this.#allows(lower.attributes, READ)) return undefined;
    if (node?.kind === 'directory' && (node.size > 0 || node.extras?.removed)) return undefined;
    const entries = lower.list();
    if (entries instanceof Failure || (children && !areAllListed(children, entries))) return undefined;
    glance.listedAt = this.#store.now();
    return sortByName(entries, compareBytes);
  }

  /** The tree, as look-ups would have left it. */
  settle(): Tree {
    if (this.#run > 0) this.#settleAll();
    return this.#tree;
  }

  #settleAll(): void {
    const [store, tree] = [this.#store, this.#tree];
    if (this.#run >= SHORTEST_RUN) this.#shortRuns = 0;
    else this.#pause = Math.min(this.#shortRuns++, LONGEST_PAUSE);
    this.#run = 0;
    for (const { lower, number, parent, node, listedAt } of [...this.#ofNodes.values(), ...this.#pending.splice(0)]) {
      const { name } = lower;
      if (!node) tree.link(tree.directory(parent), name, name, tree.add(toInode(store, lower), this.#device));
      else if (lower !== node.extras?.lower) mirror(tree.edit(node), lower);
      if (listedAt !== undefined) store.markAccessed(tree.get(number), listedAt);
    }
    this.#ofNodes.clear();
    this.#routes.clear();
  }

  #find(path: string): Answer<Glance> {
    if (this.#pause > 0) return void this.#pause--;
    this.#run++;
    const start = path.lastIndexOf('/') + 1;
    const name = path.slice(start);
    if (name === '' || name === '.' || name === '..' || path.length > SAFE_LENGTH) return undefined;
    const text = path.slice(0, start);
    const route = this.#knownRoute(text) ?? this.#findRoute(text);
    return route === undefined || route instanceof Failure ? route : this.#look(route.directory, name, false);
  }

  #knownRoute(text: string): Route | undefined {
    const route = this.#routes.get(text);
    if (route === undefined || route.links.length === 0) return route;
    return route.links.every((link) => link.hasSameTarget()) ? route : undefined;
  }

  /** @param text Empty, or with a separator at its end. */
  #findRoute(text: string): Answer<Route> {
    const tree = this.#tree;
    const start = text.lastIndexOf('/', text.length - 2) + 1;
    const above = start > 0 && start < text.length ? this.#knownRoute(text.slice(0, start)) : undefined;
    const known = above ? undefined : tree.knownDirectory(text, text.length, this.#store.configuration.user);
    const route = above
      ? this.#walk(above.directory, [text.slice(start, -1)], [...above.links])
      : this.#walk(this.#ofNode(known ?? tree.get(this.#store.workingDirectoryNumber)), known ? [] : namesOf(text), []);
    if (route !== undefined && !(route instanceof Failure)) this.#routes.set(text, route);
    return route;
  }

  #walk(here: Answer<Glance>, names: string[], links: LowerEntry[]): Answer<Route> {
    const tree = this.#tree;
    for (;;) {
      const name = names.pop();
      if (name === '/') here = this.#ofNode(tree.root(name)!);
      if (here === undefined || here instanceof Failure) return here;
      const guarded = here.node ?? here.lower.attributes;
      if (guarded.kind !== 'directory' || !this.#allows(guarded, EXECUTE)) return undefined;
      if (name === undefined) return { directory: here, links };
      if (name === '/' || name === '' || name === '.') continue;

      const next: Answer<Glance> = name === '..' ? this.#withNumber(here.parent) : this.#look(here, name, true);
      if (next === undefined || next instanceof Failure || next.lower.target === undefined) here = next;
      else if (links.push(next.lower) > this.#store.platform.limits.linkHops) return undefined;
      else names.push(...namesOf(next.lower.target));
    }
  }

  /** As `findInOverlay`. */
  #look(directory: Glance, name: string, isOnTheWay: boolean): Answer<Glance> {
    let known = directory.children?.get(name);
    if (known === undefined && directory.node?.kind === 'directory') {
      const entry = directory.node.get(name);
      if (entry !== undefined) known = this.#withNumber(entry.number);
      if (known === undefined && (entry ?? directory.node.extras?.removed?.get(name)) !== undefined) return undefined;
    }
    if (known !== undefined) return isOnTheWay && known.lower.attributes.kind === 'directory' ? known : update(known);

    const lower = directory.lower.find(name);
    if (lower instanceof Failure) return this.#isJustMissing(name, lower) ? lower : undefined;
    const number = this.#tree.nextNumber + this.#pending.length;
    const glance = {
      lower,
      number,
      parent: directory.number,
      node: undefined,
      listedAt: undefined,
      children: undefined,
    };
    this.#pending.push(glance);
    (directory.children ??= new Map()).set(name, glance);
    return glance;
  }

  #isJustMissing(name: string, failure: Failure): boolean {
    const { limits, environment } = this.#store.platform;
    return failure === Failure.notFound && !limits.checkName(name) && !environment.nullDevice.includes(name);
  }

  #withNumber(number: number): Glance | undefined {
    const { nextNumber } = this.#tree;
    return number < nextNumber ? this.#ofNode(this.#tree.get(number)) : this.#pending[number - nextNumber];
  }

  /** Nothing for an inode that has no lower entry, or has a mount to read in. */
  #ofNode(node: Inode): Glance | undefined {
    const { number, parent, extras } = node;
    if (extras?.lower === undefined || extras.unread !== undefined || node.links === 0) return undefined;
    const known = this.#ofNodes.get(number);
    if (known) return known;
    const glance = { lower: extras.lower, number, parent, node, listedAt: undefined, children: undefined };
    this.#ofNodes.set(number, glance);
    return glance;
  }

  #allows(guarded: Guarded, wanted: number): boolean {
    const { platform, configuration } = this.#store;
    return platform.permissions.allows(configuration.user, guarded, wanted);
  }
}

/** The glance, up to date, if the overlay has not changed its file and that is still the same, for the same users. */
function update(glance: Glance): Glance | undefined {
  const { lower, node } = glance;
  if (node !== undefined && !node.extras?.isMirror) return undefined;
  const now = lower.again();
  if (now instanceof Failure || now.target !== lower.target) return undefined;
  const { kind, inode, mode, uid, gid } = now.attributes;
  const old = lower.attributes;
  if (kind !== old.kind || inode !== old.inode || mode !== old.mode || uid !== old.uid || gid !== old.gid)
    return undefined;
  glance.lower = now;
  glance.listedAt = undefined;
  return glance;
}

function areAllListed(children: ReadonlyMap<string, Glance>, entries: readonly DirectoryEntry[]): boolean {
  return (
    entries.filter(({ name, kind }) => children.get(name)?.lower.attributes.kind === kind).length === children.size
  );
}

/** The last first, and a root as one of them. */
function namesOf(path: string): string[] {
  const names = path.split('/').reverse();
  return path.startsWith('/') ? [...names, '/'] : names;
}
