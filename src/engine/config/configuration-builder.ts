import { illegalArgument, quote, requireBoolean, requireInteger, requireOneOf } from '../errors/illegal-argument';
import { NameRules } from '../path/name-rules';
import { checkNormalizations, type PathNormalization } from '../path/path-normalization';
import { PathType, type ParsedPath } from '../path/path-type';
import type { PlatformName } from '../platform/platform';
import { checkProvider, lineageOf, type AttributeProvider } from './attribute-provider';
import { checkDefaultValue, parseDefaultValue } from './attribute-values';
import type { Configuration } from './configuration';
import { Feature } from './feature';
import { toClock, type FileTimeSource } from './file-time-source';
import { MAX_BLOCK_SIZE, type DirectoryOrder, type Settings } from './settings';
import { toGroups, toUser, type UserOptions } from './user';

/**
 * Makes a `Configuration`. A setter throws an `IllegalArgumentException` for a bad value, and `build` throws one for
 * values that do not fit together.
 */
export class ConfigurationBuilder {
  #settings: Settings;
  readonly #finish: (settings: Settings) => Configuration;

  /** @internal */
  constructor(settings: Settings, finish: (settings: Settings) => Configuration) {
    this.#settings = settings;
    this.#finish = finish;
  }

  /** The system whose errors, limits and permissions apply. By default `win32` for Windows paths, else `linux`. */
  setPlatform(platform: PlatformName): this {
    const allowed: PlatformName[] = this.#settings.pathType === PathType.windows() ? ['win32'] : ['linux', 'darwin'];
    return this.#set({ platform: requireOneOf('platform, for this path type,', platform, allowed) });
  }

  /**
   * The roots, such as `C:\` and `\\host\share`. Each is a volume of its own, and all share one disk's space.
   * @throws `IllegalArgumentException` if one is not a root, or there are several and this kind of path has only one.
   * @example
   * const configuration = Configuration.windows().toBuilder().setRoots('C:\\', 'D:\\').build();
   * const { fs } = newFileSystem(configuration, { files: { 'a.txt': 'text' } });
   * assert.throws(() => fs.renameSync('a.txt', 'D:\\a.txt'), { code: 'EXDEV' });
   */
  setRoots(first: string, ...more: string[]): this {
    if (more.length > 0 && !this.#settings.pathType.allowsMultipleRoots) {
      throw illegalArgument('roots', 'a single root, as this path type has only one', [first, ...more]);
    }
    const roots = [first, ...more].map((text) => {
      const path = this.#parseAbsolute(text);
      if (path?.root && path.names.length === 0) return path.root;
      throw illegalArgument('Each of roots', 'an absolute root with no name after it', text);
    });
    return this.#set({ roots });
  }

  /**
   * Where relative paths start. It is created with the file system. By default the first root.
   * @throws `IllegalArgumentException` unless it is an absolute path without `.` or `..`.
   * @example
   * assert.equal(newFileSystem(Configuration.unix().toBuilder().setWorkingDirectory('/app').build()).cwd(), '/app');
   */
  setWorkingDirectory(workingDirectory: string): this {
    const path = this.#parseAbsolute(workingDirectory);
    if (!path || path.names.some((name) => name === '.' || name === '..')) {
      throw illegalArgument('workingDirectory', 'a valid absolute path without . or ..', workingDirectory);
    }
    return this.#set({ workingDirectory: this.#settings.pathType.format(path.root, path.names) });
  }

  /** How a name is changed when it is stored, and so how listings show it. */
  setNameDisplayNormalization(...normalizations: PathNormalization[]): this {
    return this.#set({ nameDisplayNormalization: checkNormalizations('nameDisplayNormalization', normalizations) });
  }

  /** How a name is changed before it is compared. Names that come out the same are one file. */
  setNameCanonicalNormalization(...normalizations: PathNormalization[]): this {
    return this.#set({ nameCanonicalNormalization: checkNormalizations('nameCanonicalNormalization', normalizations) });
  }

  /** Whether `Path` objects compare by their canonical form rather than by their display form. */
  setPathEqualityUsesCanonicalForm(useCanonicalForm: boolean): this {
    return this.#set({
      pathEqualityUsesCanonicalForm: requireBoolean('pathEqualityUsesCanonicalForm', useCanonicalForm),
    });
  }

  /** The unit in which files take space, in bytes. By default 8 KiB. */
  setBlockSize(bytes: number): this {
    return this.#set({ blockSize: requireInteger('blockSize', bytes, 1, MAX_BLOCK_SIZE) });
  }

  /** The capacity in bytes, which is rounded down to whole blocks. By default 4 GiB. */
  setMaxSize(bytes: number): this {
    return this.#set({ maxSize: requireInteger('maxSize', bytes, 1) });
  }

  /** How many bytes of freed blocks are kept for reuse. By default 32 MiB. */
  setMaxCacheSize(bytes: number): this {
    return this.#set({ maxCacheSize: requireInteger('maxCacheSize', bytes, 0) });
  }

  /** How many files may be open at once, after which opening fails with EMFILE. By default 65,536. */
  setMaxOpenFiles(count: number): this {
    return this.#set({ maxOpenFiles: requireInteger('maxOpenFiles', count, 0, 2 ** 30) });
  }

  /** The optional features that work. Those left out fail. */
  setSupportedFeatures(...features: Feature[]): this {
    const known = features.map((feature) => requireOneOf('Each of supportedFeatures', feature, Object.values(Feature)));
    return this.#set({ supportedFeatures: [...new Set(known)] });
  }

  /**
   * The attribute views that `Files` offers, of `basic`, `owner`, `posix`, `unix`, `dos`, `acl` and `user`. `basic` and
   * the views that these inherit are always there. By default, those that are usual on the platform.
   */
  setAttributeViews(...views: string[]): this {
    for (const view of views) if (typeof view !== 'string') throw illegalArgument('Each view', 'a name', view);
    return this.#set({ attributeViews: views });
  }

  /** Adds an attribute view of your own. It replaces an earlier one of the same name. */
  addAttributeProvider(provider: AttributeProvider): this {
    const added = checkProvider(provider);
    const others = this.#settings.attributeProviders.filter(({ name }) => name !== added.name);
    return this.#set({ attributeProviders: [...others, added] });
  }

  /**
   * The value that an attribute has until it is set: `owner:owner`, `posix:group`, `posix:permissions`, `acl:acl`,
   * one of the four flags of `dos`, or an attribute of your own view.
   */
  setDefaultAttributeValue(attribute: string, value: unknown): this {
    const parsed = parseDefaultValue(attribute, value);
    return this.#set({
      defaultAttributeValues: Object.freeze({ ...this.#settings.defaultAttributeValues, [attribute]: parsed }),
    });
  }

  /**
   * The clock that stamps files. By default `Date.now()`, which follows fake timers.
   * @throws `IllegalArgumentException` if it is not a clock.
   * @example
   * const configuration = Configuration.unix().toBuilder().setFileTimeSource(() => 1000).build();
   * assert.equal(newFileSystem(configuration, { files: { a: '' } }).fs.statSync('a').mtimeMs, 1000);
   */
  setFileTimeSource(source: FileTimeSource): this {
    return this.#set({ fileTimeSource: toClock(source) });
  }

  /** Who makes the calls and owns the roots. By default uid and gid 1000, whoever runs the process. Root is 0. */
  setUser(user: UserOptions): this {
    const keepsGroups = typeof user === 'number' || user?.groups === undefined;
    const next = toUser(user);
    return this.#set({ user: keepsGroups ? Object.freeze({ ...next, groups: this.#settings.user.groups }) : next });
  }

  /** The groups that the user belongs to besides its own. */
  setGroups(...groups: number[]): this {
    return this.#set({ user: Object.freeze({ ...this.#settings.user, groups: toGroups(groups) }) });
  }

  /** The permission bits that new files and directories do not get. By default `0o022`. */
  setUmask(umask: number): this {
    return this.#set({ umask: requireInteger('umask', umask, 0, 0o777) });
  }

  /**
   * Whether the user may create symbolic links where that takes a privilege, as it does on Windows without Developer
   * Mode. By default true. Junctions take none, and user 0 always has it.
   */
  setSymbolicLinkPrivilege(isHeld: boolean): this {
    return this.#set({ hasSymbolicLinkPrivilege: requireBoolean('symbolicLinkPrivilege', isHeld) });
  }

  /** `shuffled` lists directories in an order that the seed decides, to expose code that counts on `sorted`. */
  setDirectoryOrder(order: DirectoryOrder): this {
    return this.#set({ directoryOrder: requireOneOf<DirectoryOrder>('directoryOrder', order, ['sorted', 'shuffled']) });
  }

  /** Seeds all that is random, such as temporary names. By default 0, so that every run is the same. */
  setSeed(seed: number): this {
    return this.#set({ seed: requireInteger('seed', seed, Number.MIN_SAFE_INTEGER) });
  }

  /**
   * The configuration. The builder can go on to make others.
   * @throws `IllegalArgumentException` if the settings do not fit together, as when the working directory is under none
   *   of the roots.
   */
  build(): Configuration {
    const settings = this.#settings;
    const { pathType, roots, blockSize, maxSize } = settings;
    if (maxSize < blockSize) throw illegalArgument('maxSize', `at least blockSize, ${blockSize}`, maxSize);
    if (roots[0] === undefined) throw illegalArgument('roots', 'set with setRoots() for this path type', roots);

    const { canonical } = new NameRules([], settings.nameCanonicalNormalization);
    const rootKeys = new Set(roots.map(canonical));
    if (rootKeys.size < roots.length) throw illegalArgument('roots', 'all different', roots);
    const workingDirectory = settings.workingDirectory || roots[0];
    if (!rootKeys.has(canonical(pathType.split(workingDirectory).root ?? ''))) {
      throw illegalArgument('workingDirectory', `under one of the roots, ${quote(roots)}`, workingDirectory);
    }
    const providers = settings.attributeProviders;
    const attributeViews = lineageOf(
      ['basic', ...settings.attributeViews, ...providers.map(({ name }) => name)],
      providers,
    );
    for (const [attribute, value] of Object.entries(settings.defaultAttributeValues)) {
      checkDefaultValue(attribute, value, attributeViews, providers);
    }
    return this.#finish({ ...settings, workingDirectory, attributeViews });
  }

  #set(changes: Partial<Settings>): this {
    this.#settings = { ...this.#settings, ...changes };
    return this;
  }

  #parseAbsolute(text: string): ParsedPath | undefined {
    const { pathType } = this.#settings;
    try {
      const path = pathType.parsePath(text);
      return pathType.isAbsoluteRoot(path.root ?? '') ? path : undefined;
    } catch {
      return undefined;
    }
  }
}
