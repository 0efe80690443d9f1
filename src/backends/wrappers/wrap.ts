import { illegalArgument, requireFunction, requireInteger, requireOptions } from '../../engine/errors/illegal-argument';
import { Path } from '../../engine/nio/path';
import type { Provider } from '../../engine/provider/provider';
import { BorrowedProvider } from './borrowed-provider';
import { ForwardingProvider } from '../../engine/provider/forwarding-provider';
import { MonitoredProvider, type MonitorEvent } from './monitored-provider';
import { QuotaProvider } from './quota-provider';
import { ReadOnlyProvider } from './read-only-provider';
import { RestrictedProvider } from './restricted-provider';
import { FileSystem } from '../../engine/file-system/file-system';

/** A file system on a provider. Closing it closes the provider. */
export function fileSystemOf(provider: Provider, options: { readonly name?: string } = {}): FileSystem {
  if (typeof provider?.stat !== 'function') throw illegalArgument('The provider', 'a Provider', provider);
  requireOptions('fileSystemOf()', options, ['name']);
  return new FileSystem(provider, options);
}

/** The primitives under a file system's `fs` and `Files`. */
export function providerOf(fileSystem: FileSystem): Provider {
  const provider = (fileSystem as Partial<FileSystem> | undefined)?.provider;
  if (provider === undefined) throw illegalArgument('The file system', 'a FileSystem', fileSystem);
  return provider;
}

/**
 * A view of a file system through a wrapper: the same files and working directory. The original stays as it is,
 * and closing the view leaves it open.
 */
export function wrap(fileSystem: FileSystem, wrapper: (inner: Provider) => Provider): FileSystem {
  requireFunction('wrap(): wrapper', wrapper);
  return fileSystemOf(wrapper(new BorrowedProvider(providerOf(fileSystem))));
}

/** A view in which every change fails with `EROFS`. */
export function readOnly(fileSystem: FileSystem): FileSystem {
  return wrap(fileSystem, (inner) => new ReadOnlyProvider(inner));
}

/** A view in which only these files and directories, and all below them, can be used. They need not exist yet. */
export function restricted(fileSystem: FileSystem, allowed: readonly (string | Path)[]): FileSystem {
  if (!Array.isArray(allowed)) throw illegalArgument('restricted(): allowed', 'an array of paths', allowed);
  const toText = (path: unknown): string => {
    if (path instanceof Path || (typeof path === 'string' && path !== ''))
      return fileSystem.processState.sync.path(String(path) || '.');
    throw illegalArgument('restricted(): each allowed path', 'a Path or a string that is not empty', path);
  };
  return wrap(fileSystem, (inner) => new RestrictedProvider(inner, allowed.map(toText)));
}

/** A view with so many bytes free. Beyond them, writing fails with `ENOSPC`. */
export function withQuota(fileSystem: FileSystem, bytes: number): FileSystem {
  return wrap(fileSystem, (inner) => new QuotaProvider(inner, requireInteger('withQuota(): bytes', bytes, 0)));
}

/** A view that tells `listener` of each operation made through it, as that ends. */
export function monitored(fileSystem: FileSystem, listener: (event: MonitorEvent) => void): FileSystem {
  requireFunction('monitored(): listener', listener);
  return wrap(fileSystem, (inner) => new MonitoredProvider(inner, listener));
}

/** Each gets the path in the original file system, and gives `null` or `undefined` for the usual answer. */
export interface ContentLookup {
  /** For `Files.probeContentType` and the file server. */
  readonly contentType?: (path: Path) => string | null | undefined;
  /** For the text methods of `Files`, when their caller names no charset. */
  readonly charset?: (path: Path) => string | null | undefined;
}

/** A view with its own look-up of content types and charsets. */
export function withContentLookup(fileSystem: FileSystem, lookup: ContentLookup): FileSystem {
  requireOptions('withContentLookup()', lookup, ['contentType', 'charset']);
  const lookUp = (option: keyof ContentLookup): ((path: string) => string | undefined) => {
    if (lookup[option] !== undefined) requireFunction(`withContentLookup(): ${option}`, lookup[option]);
    return (path) => lookup[option]?.(fileSystem.getPath(path)) ?? undefined;
  };
  return wrap(fileSystem, (inner) => new ContentProvider(inner, lookUp('contentType'), lookUp('charset')));
}

type LookUp = (path: string) => string | undefined;

/** Answers for the content types and charsets of files. Where it has no answer, the inner provider is asked. */
class ContentProvider extends ForwardingProvider {
  readonly #contentType: LookUp;
  readonly #charset: LookUp;

  constructor(inner: Provider, contentType: LookUp, charset: LookUp) {
    super(inner);
    this.#contentType = contentType;
    this.#charset = charset;
  }

  override contentTypeOf(path: string): string | undefined {
    return this.#contentType(path) ?? super.contentTypeOf(path);
  }

  override charsetOf(path: string): string | undefined {
    return this.#charset(path) ?? super.charsetOf(path);
  }
}
