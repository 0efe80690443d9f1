import { Failure } from '../../engine/errors/failure';
import { quote } from '../../engine/errors/illegal-argument';
import type { Attributes } from '../../engine/provider/provider';
import type { Source } from '../../engine/memory/tree/source';
import { listOnHost, readLinkOnHost, realPathOnHost, statOnHost, toHostPath } from './host-entries';
import { attempt } from './host-failure';
import { realSystem } from './real-system';
import type { TreeTranslation } from './tree-translation';

type Listing = (readonly [name: string, source: Source])[];

/** A real tree as the source of a mount. It only ever reads, and never through a link. */
export class HostSource {
  static readonly #all = new Set<WeakRef<HostSource>>();
  static readonly #collected = new FinalizationRegistry<WeakRef<HostSource>>((each) => HostSource.#all.delete(each));

  readonly #translation: TreeTranslation;
  /** The real files that it has shown, with their bytes if those had to be kept. */
  readonly #files = new Map<string, Uint8Array | Failure | undefined>();

  constructor(translation: TreeTranslation) {
    this.#translation = translation;
    const reference = new WeakRef(this);
    HostSource.#all.add(reference);
    HostSource.#collected.register(this, reference);
  }

  /** Call it before replacing a real file, so that each mount which has shown the file keeps its old bytes. */
  static preserve(path: string): void {
    let bytes: Uint8Array | Failure | undefined;
    for (const reference of HostSource.#all) {
      const source = reference.deref();
      if (source && source.#files.has(path)) source.#files.set(path, source.#files.get(path) ?? (bytes ??= read(path)));
    }
  }

  /**
   * `undefined` for what memory cannot hold, such as a pipe, and for a link that has gone.
   * @param path Absolute, with no link before its last name.
   */
  sourceOf(path: string, attributes: Attributes): Source | undefined {
    const { kind, size, accessed, modified, born } = attributes;
    const common = { mode: this.#translation.modeOf(attributes), accessed, modified, born };
    if (kind === 'file') {
      if (!this.#files.has(path)) this.#files.set(path, undefined);
      const hasHoles = attributes.allocated < size;
      return { ...common, kind, size, hasHoles, read: () => this.#files.get(path) ?? checkUnmoved(path) ?? read(path) };
    }
    if (kind === 'directory') {
      // Kept, so that all forks see the same entries, and only the first pays for them.
      let listing: Listing | Failure | undefined;
      const list = (): Listing | Failure =>
        Array.isArray(listing) ? listing : (listing = checkUnmoved(path) ?? this.#list(path));
      return { ...common, kind, list };
    }
    const target = kind === 'link' ? readLinkOnHost(path) : Failure.notLink;
    if (target instanceof Failure) return undefined;
    return {
      ...common,
      kind: 'link',
      target: this.#translation.targetOf(target),
      type: this.#translation.linkTypeOf(path),
    };
  }

  #list(directory: string): Listing | Failure {
    const entries = listOnHost(directory);
    if (entries instanceof Failure) return entries;
    const byKey = new Map<string, Listing[number]>();
    for (const { name } of entries) {
      if (this.#translation.checkName(name)) continue;
      const path = realSystem().path.join(directory, name);
      const attributes = statOnHost(path, false);
      if (attributes === Failure.notFound) continue;
      if (attributes instanceof Failure) return attributes;
      const source = this.sourceOf(path, attributes);
      if (source === undefined) continue;
      const key = this.#translation.keyOf(name);
      const twin = byKey.get(key)?.[0];
      byKey.set(key, twin === undefined ? [name, source] : [twin, ambiguous(directory, twin, name, source)]);
    }
    return [...byKey.values()];
  }
}

/** Stands for two real entries whose names are one in memory. To show either would be a guess, so using it fails. */
function ambiguous(directory: string, first: string, second: string, { kind, modified }: Source): Source {
  const failure = Failure.ioError.because(
    `${quote(first)} and ${quote(second)} in the mounted ${directory} are one name on this file system`,
  );
  if (kind === 'directory') return { kind, mode: 0o755, modified, list: () => failure };
  return { kind: 'file', mode: 0o644, modified, size: 0, read: () => failure };
}

/** Since it was listed, another process may have put a link in its place, or in that of a directory above it. */
function checkUnmoved(path: string): Failure | undefined {
  const real = realPathOnHost(path);
  if (real === path) return undefined;
  const hasGone = !(real instanceof Failure) || real === Failure.notFound;
  return hasGone ? Failure.ioError.because(`the mounted ${path} is no longer on the real disk`) : real;
}

function read(path: string): Uint8Array | Failure {
  return attempt(() => realSystem().fs.readFileSync(toHostPath(path)));
}
