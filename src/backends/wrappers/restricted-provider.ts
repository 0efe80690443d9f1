import { IllegalArgumentException } from '../../engine/errors/exceptions';
import { Failure } from '../../engine/errors/failure';
import { quote } from '../../engine/errors/illegal-argument';
import { WRITE } from '../../engine/platform/permissions';
import type { DirectoryEntry, OpenFile, OpenOptions, Outcome, Provider } from '../../engine/provider/provider';
import { ForwardingFile } from '../../engine/provider/forwarding-file';
import { ForwardingProvider, type PathCall } from '../../engine/provider/forwarding-provider';
import { walk } from './walk';

type Listing = readonly DirectoryEntry[] | Failure;

const OUTSIDE = Failure.accessDenied.because('outside the allowed paths');

/** What may be done to the directories and links on the way to an allowed path. `mkdir -p` and `realpath` need it. */
const ON_THE_WAY: ReadonlySet<PathCall['primitive']> = new Set([
  'stat',
  'access',
  'list',
  'readSymbolicLink',
  'realPath',
  'createDirectory',
  'changeDirectory',
  'space',
]);

/** Refuses each path that leads, or passes, outside the allowed ones. The refusal does not tell what is there. */
export class RestrictedProvider extends ForwardingProvider {
  // Both hold real paths in canonical form, fixed at the start, so a later link cannot widen them.
  readonly #allowed: string[] = [];
  readonly #waypoints = new Set<string>();

  constructor(inner: Provider, paths: readonly string[]) {
    super(inner);
    for (const path of paths) {
      const real = walk(inner, path, true, (place) => void this.#waypoints.add(this.#keyOf(place)));
      if (real instanceof Failure) {
        const code = this.platform.errors.codeOf('realpath', real);
        throw new IllegalArgumentException(`The allowed path ${quote(path)} cannot be resolved: ${code}.`);
      }
      this.#allowed.push(this.#keyOf(real));
      const { pathType } = this.configuration;
      const { root, names } = pathType.split(real);
      for (let count = 0; count < names.length; count++)
        this.#waypoints.add(this.#keyOf(pathType.format(root, names.slice(0, count))));
    }
  }

  protected override around<T>(call: PathCall, proceed: () => T | Failure): T | Failure {
    const { primitive, path, destination, follow } = call;
    const refusal =
      this.#check(path, follow, ON_THE_WAY.has(primitive)) ??
      (destination === undefined ? undefined : this.#check(destination, primitive === 'copyFile', false));
    return refusal ?? proceed();
  }

  override access(path: string, wanted: number, follow: boolean): Outcome {
    // Whether the store is read-only is asked of a root, so the inner answer goes first.
    const outcome = super.access(path, wanted, follow);
    return outcome ?? (wanted & WRITE ? this.#check(path, follow, false) : undefined);
  }

  override list(path: string): Listing {
    const directory = this.#resolve(path, true);
    if (directory instanceof Failure) return directory;
    return this.#visibleIn(directory, super.list(path));
  }

  override open(path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    const real = this.#resolve(path, options.link === 'follow');
    if (real instanceof Failure) return real;
    if (this.#isAllowed(real)) return this.inner.open(path, options, mode);
    if (!options.directory || options.write || options.truncate || !this.#isVisible(real)) return OUTSIDE;
    const directory = this.inner.open(path, options, mode);
    return directory instanceof Failure ? directory : new Waypoint(directory, (all) => this.#visibleIn(real, all));
  }

  override contentTypeOf(path: string): string | undefined {
    return this.#check(path, true, false) ? undefined : super.contentTypeOf(path);
  }

  override charsetOf(path: string): string | undefined {
    return this.#check(path, true, false) ? undefined : super.charsetOf(path);
  }

  #visibleIn(directory: string, entries: Listing): Listing {
    if (entries instanceof Failure || this.#isAllowed(directory)) return entries;
    return entries.filter(({ name }) => this.#isVisible(this.configuration.pathType.childOf(directory, name)));
  }

  #check(path: string, follow: boolean, mayBeWaypoint: boolean): Outcome {
    const real = this.#resolve(path, follow);
    if (real instanceof Failure) return real;
    return (mayBeWaypoint ? this.#isVisible(real) : this.#isAllowed(real)) ? undefined : OUTSIDE;
  }

  #resolve(path: string, follow: boolean): string | Failure {
    if (this.platform.limits.isPathTooLong(path)) return Failure.pathTooLong;
    return walk(this.inner, path, follow, (place) => (this.#isVisible(place) ? undefined : OUTSIDE));
  }

  #isVisible(place: string): boolean {
    return this.#waypoints.has(this.#keyOf(place)) || this.#isAllowed(place);
  }

  #isAllowed(place: string): boolean {
    const key = this.#keyOf(place);
    return this.#allowed.some((top) => key === top || key.startsWith(this.configuration.pathType.childOf(top, '')));
  }

  #keyOf(place: string): string {
    return this.configuration.names.canonical(place);
  }
}

/** An open directory on the way to an allowed path. */
class Waypoint extends ForwardingFile {
  readonly #filter: (entries: Listing) => Listing;

  constructor(inner: OpenFile, filter: (entries: Listing) => Listing) {
    super(inner);
    this.#filter = filter;
  }

  override list(): Listing {
    return this.#filter(super.list());
  }

  override change(): Outcome {
    return OUTSIDE;
  }
}
