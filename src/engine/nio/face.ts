import type { Configuration } from '../config/configuration';
import type { Feature } from '../config/feature';
import { ClosedFileSystemException, UnsupportedOperationException } from '../errors/exceptions';
import { Failure, type Reason } from '../errors/failure';
import { requireString } from '../errors/illegal-argument';
import { runAll } from '../errors/run-all';
import type { PathType } from '../path/path-type';
import type { Platform } from '../platform/platform';
import type { Address } from '../provider/address';
import type { Attributes, Provider } from '../provider/provider';
import { UserPrincipalLookupService } from './attributes/principals';
import { LockTable } from './channels/file-lock';
import { toException } from './failures';
import { FileStore } from './file-store';
import { jdkRules, type JdkRules } from './jdk-rules';
import { Path, type OwningFileSystem } from './path';

/** What a `Face` needs of its file system. */
export interface FaceHost {
  readonly fileSystem: OwningFileSystem;
  readonly name: string;
  readonly address: Address;
}

/** What the paths, channels and watch services of one file system share. */
export class Face {
  readonly configuration: Configuration;
  readonly platform: Platform;
  readonly pathType: PathType;
  readonly jdk: JdkRules;
  readonly locks = new LockTable();
  /** Closes each channel, stream and watch service that is open. */
  readonly cleanUps = new Set<() => void>();
  #stores: FileStore[] | undefined;
  #principals: UserPrincipalLookupService | undefined;

  constructor(
    readonly provider: Provider,
    readonly host: FaceHost,
  ) {
    this.configuration = provider.configuration;
    this.platform = provider.platform;
    this.pathType = provider.configuration.pathType;
    this.jdk = jdkRules[provider.platform.name];
  }

  /** One for all roots, unless the provider names a store for each. */
  get stores(): readonly FileStore[] {
    const { provider, configuration } = this;
    if (this.#stores) return this.#stores;
    const named = configuration.roots.flatMap((root) => {
      const name = provider.storeNameOf?.(root);
      return name === undefined ? [] : new FileStore(this, root, name);
    });
    const shared = new FileStore(this, this.pathType.rootOf(configuration.workingDirectory), this.host.name);
    return (this.#stores = named.length > 0 ? named : [shared]);
  }

  /** The store of the first working directory. */
  get store(): FileStore {
    return this.storeAt(this.pathType.rootOf(this.configuration.workingDirectory));
  }

  storeAt(root: string): FileStore {
    const { canonical } = this.configuration.names;
    return this.stores.find((store) => canonical(store.root) === canonical(root)) ?? this.stores[0]!;
  }

  get principals(): UserPrincipalLookupService {
    return (this.#principals ??= new UserPrincipalLookupService(this.configuration, this.jdk));
  }

  getPath(first: string, more: readonly string[]): Path {
    if (more.length === 0) return this.parse(first);
    const parts = [first, ...more].filter((part) => requireString('A path', part) !== '');
    const { separator } = this.pathType;
    // No second separator after a lone one: on Windows the two would start a UNC path.
    const join = (text: string, part: string): string =>
      this.pathType.withMainSeparator(text) === separator ? text + part : text + separator + part;
    return this.parse(parts.length === 0 ? '' : parts.reduce(join));
  }

  getPathOfUri(uri: string): Path {
    return this.parse(this.host.address.toPath(uri));
  }

  parse(text: string): Path {
    return new Path(this, this.configuration.names.display(this.pathType.respell(requireString('A path', text))));
  }

  /** For text from the provider, which may hold a name that `parse` would refuse, as `node:fs` can make one. */
  adopt(text: string): Path {
    const { root, names } = this.pathType.split(text);
    return new Path(this, this.configuration.names.display(this.pathType.format(root, names)));
  }

  /** The path as the provider takes it. */
  locate(path: Path): string {
    return this.platform.paths.toSystemPath(path.toString() || '.', this.workingDirectory);
  }

  readonly workingDirectory = this.#findWorkingDirectory.bind(this);

  #findWorkingDirectory(root?: string): string {
    return this.check(this.provider.workingDirectory(root), 'uv_cwd', '.');
  }

  stat(path: Path, follow: boolean): Attributes {
    return this.check(this.provider.stat(this.locate(path), follow), 'stat', path);
  }

  /** As `stat`, but a failure is returned, unless it is that the file system is closed. */
  tryStat(path: Path, follow: boolean): Attributes | Failure {
    this.requireOpen();
    return this.provider.stat(this.locate(path), follow);
  }

  /** The result of a primitive, unless it is a failure: that is thrown as Java's error. */
  check<T>(result: T | Failure, syscall: string, file: Path | string, otherFile?: Path): T {
    if (result instanceof Failure) throw this.error(result, syscall, file, otherFile);
    return result;
  }

  error(cause: Reason | Failure, syscall: string, file: Path | string, otherFile?: Path): Error {
    return toException(this.platform.errors, cause, syscall, file.toString(), otherFile?.toString() ?? null);
  }

  /** Whether the platform reports this failure as "no such file". */
  isMissing(failure: Failure): boolean {
    return this.platform.errors.codeOf('stat', failure) === 'ENOENT';
  }

  isMissingAt(location: string): boolean {
    const failure = this.provider.access(location, 0, true);
    return failure !== undefined && this.isMissing(failure);
  }

  /** Whether both are views of one store. */
  sharesFilesWith({ provider: other }: Face): boolean {
    const { storeIdentity, random } = this.provider;
    return storeIdentity && other.storeIdentity ? storeIdentity === other.storeIdentity : random === other.random;
  }

  supports(feature: Feature): boolean {
    return this.configuration.supportedFeatures.includes(feature);
  }

  requireFeature(feature: Feature): void {
    if (this.supports(feature)) return;
    throw new UnsupportedOperationException(`Feature.${feature} is off. Switch it on with setSupportedFeatures().`);
  }

  requireOpen(): void {
    if (!this.provider.isOpen) throw new ClosedFileSystemException();
  }

  /** Throws the first failure to close a file, once all are closed. */
  close(): void {
    this.locks.isClosed = true;
    runAll(this.cleanUps);
  }
}
