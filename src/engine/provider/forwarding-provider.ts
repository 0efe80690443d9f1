import type { Configuration } from '../config/configuration';
import type { Random } from '../config/random';
import { Failure } from '../errors/failure';
import type { User } from '../platform/permissions';
import type { Platform } from '../platform/platform';
import type { Address } from './address';
import type {
  AttributeChanges,
  Attributes,
  ChangeEvent,
  DirectoryEntry,
  LinkType,
  OpenFile,
  OpenOptions,
  Outcome,
  Provider,
  Space,
  Subscription,
} from './provider';

/** A call of a provider's primitive that takes a path. */
export interface PathCall {
  readonly primitive:
    | 'stat'
    | 'access'
    | 'change'
    | 'open'
    | 'list'
    | 'createDirectory'
    | 'createSymbolicLink'
    | 'createLink'
    | 'readSymbolicLink'
    | 'realPath'
    | 'unlink'
    | 'removeDirectory'
    | 'rename'
    | 'copyFile'
    | 'space'
    | 'watch'
    | 'changeDirectory';
  readonly path: string;
  /** The new name, for `rename`, `copyFile` and `createLink`. */
  readonly destination?: string;
  /** Whether it follows a symbolic link at the end of `path`. */
  readonly follow: boolean;
}

/** The base of wrappers: it passes every call on. Override single primitives, or `around` for all at once. */
export class ForwardingProvider implements Provider {
  readonly configuration: Configuration;
  readonly platform: Platform;
  readonly address: Address | undefined;
  readonly storeIdentity: object | undefined;
  readonly isRemote: boolean | undefined;
  readonly mayWait: boolean | undefined;
  readonly storeNameOf: ((root: string) => string) | undefined;
  readonly sharesWorkingDirectory: boolean | undefined;
  readonly linkResolver: Provider['linkResolver'];

  constructor(
    /** The provider that it wraps. */
    protected readonly inner: Provider,
  ) {
    this.configuration = inner.configuration;
    this.platform = inner.platform;
    this.address = inner.address;
    this.storeIdentity = inner.storeIdentity;
    this.isRemote = inner.isRemote ?? inner.mayWait ?? false;
    this.mayWait = inner.mayWait;
    this.storeNameOf = inner.storeNameOf?.bind(inner);
    this.sharesWorkingDirectory = inner.sharesWorkingDirectory;
    this.linkResolver = inner.linkResolver;
  }

  /** Surrounds every primitive that takes a path. `proceed` passes the call on. */
  protected around<T>(_call: PathCall, proceed: () => T | Failure): T | Failure {
    return proceed();
  }

  get random(): Random {
    return this.inner.random;
  }

  get user(): User {
    return this.inner.user;
  }

  get isOpen(): boolean {
    return this.inner.isOpen;
  }

  stat(path: string, follow: boolean): Attributes | Failure {
    return this.around({ primitive: 'stat', path, follow }, () => this.inner.stat(path, follow));
  }

  access(path: string, wanted: number, follow: boolean): Outcome {
    return this.around({ primitive: 'access', path, follow }, () => this.inner.access(path, wanted, follow));
  }

  change(path: string, changes: AttributeChanges, follow: boolean): Outcome {
    return this.around({ primitive: 'change', path, follow }, () => this.inner.change(path, changes, follow));
  }

  open(path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    const follow = options.link === 'follow';
    return this.around({ primitive: 'open', path, follow }, () => this.inner.open(path, options, mode));
  }

  list(path: string): readonly DirectoryEntry[] | Failure {
    return this.around({ primitive: 'list', path, follow: true }, () => this.inner.list(path));
  }

  createDirectory(path: string, mode: number): Outcome {
    const call = { primitive: 'createDirectory', path, follow: false } as const;
    return this.around(call, () => this.inner.createDirectory(path, mode));
  }

  createSymbolicLink(path: string, target: string, type: LinkType): Outcome {
    const call = { primitive: 'createSymbolicLink', path, follow: false } as const;
    return this.around(call, () => this.inner.createSymbolicLink(path, target, type));
  }

  createLink(path: string, existing: string): Outcome {
    const follow = this.platform.rules.hardLinkFollowsLink;
    const call = { primitive: 'createLink', path: existing, destination: path, follow } as const;
    return this.around(call, () => this.inner.createLink(path, existing));
  }

  readSymbolicLink(path: string): string | Failure {
    return this.around({ primitive: 'readSymbolicLink', path, follow: false }, () => this.inner.readSymbolicLink(path));
  }

  realPath(path: string, follow: boolean): string | Failure {
    return this.around({ primitive: 'realPath', path, follow }, () => this.inner.realPath(path, follow));
  }

  unlink(path: string): Outcome {
    return this.around({ primitive: 'unlink', path, follow: false }, () => this.inner.unlink(path));
  }

  removeDirectory(path: string): Outcome {
    return this.around({ primitive: 'removeDirectory', path, follow: false }, () => this.inner.removeDirectory(path));
  }

  rename(from: string, to: string): Outcome {
    const call = { primitive: 'rename', path: from, destination: to, follow: false } as const;
    return this.around(call, () => this.inner.rename(from, to));
  }

  copyFile(from: string, to: string, replace: boolean): Outcome {
    if (!this.inner.copyFile) return Failure.unsupported;
    const call = { primitive: 'copyFile', path: from, destination: to, follow: true } as const;
    return this.around(call, () => this.inner.copyFile?.(from, to, replace));
  }

  contentTypeOf(path: string): string | undefined {
    return this.inner.contentTypeOf?.(path);
  }

  charsetOf(path: string): string | undefined {
    return this.inner.charsetOf?.(path);
  }

  space(path: string): Space | Failure {
    return this.around({ primitive: 'space', path, follow: true }, () => this.inner.space(path));
  }

  watch(path: string, recursive: boolean, listener: (event: ChangeEvent) => void): Subscription | Failure {
    return this.around({ primitive: 'watch', path, follow: true }, () => this.inner.watch(path, recursive, listener));
  }

  workingDirectory(root?: string): string | Failure {
    return this.inner.workingDirectory(root);
  }

  changeDirectory(path: string): Outcome {
    return this.around({ primitive: 'changeDirectory', path, follow: true }, () => this.inner.changeDirectory(path));
  }

  close(): void {
    this.inner.close();
  }
}
