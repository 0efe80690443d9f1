import type { Configuration } from '../../engine/config/configuration';
import { Failure } from '../../engine/errors/failure';
import { FileSystemException, AccessDeniedException } from '../../engine/errors/io-exceptions';
import type { Platform } from '../../engine/platform/platform';
import type { Address } from '../../engine/provider/address';
import type { Outcome } from '../../engine/provider/provider';
import { StoreProvider, type Content, type ContentRequest, type StoreEntry } from '../kit';
import { storePlatform } from '../kit/store-defaults';
import { blocking } from '../../engine/provider/waiting';
import { Bridge } from './bridge/bridge';
import { SharedWorker } from './bridge/shared-worker';
import type { Kind, RemoteEntry, Service, Tuning } from './protocol';
import { outcomeOf, RemoteContent } from './remote-content';

/** How a remote file system reaches its server. */
interface RemoteSetup {
  /** The file system's URI. */
  readonly uri: string;
  readonly address: Address;
  /** The entry file of the worker. */
  readonly script: string;
  readonly tuning: Tuning;
  /** For the worker alone: they hold the credentials. */
  readonly settings: unknown;
}

const BLOCKED_SERVER_HINT =
  '. If the server runs in this thread, it cannot answer a synchronous call: use promises, or another process';

/** Refuses names that are not valid Unicode, since a URL cannot hold them. */
export const remotePlatform: Platform = {
  ...storePlatform,
  limits: {
    ...storePlatform.limits,
    checkName: (name) => (name.isWellFormed() ? storePlatform.limits.checkName(name) : Failure.illegalEncoding),
  },
};

/** A store on a server, whose client library runs in a worker. */
export abstract class RemoteProvider extends StoreProvider {
  readonly isRemote = true;
  readonly mayWait = true;
  readonly address: Address;
  protected readonly bridge: Bridge<Service>;

  /** Waits until the worker is ready, and throws if it cannot be. */
  constructor(setup: RemoteSetup, configuration: Configuration, platform: Platform) {
    super(configuration, platform);
    this.address = setup.address;
    this.bridge = new Bridge(SharedWorker.running(setup.script).connect(), BLOCKED_SERVER_HINT);
    const failure = outcomeOf(blocking(() => this.bridge.call('connect', setup.tuning, setup.settings)));
    if (!failure) return;
    this.bridge.close();
    const type = failure.reason === 'accessDenied' ? AccessDeniedException : FileSystemException;
    const code = platform.errors.codeOf('open', failure);
    throw new type(setup.uri, null, failure.detail ?? platform.errors.describe(code), code);
  }

  contentTypeOf(path: string): string | undefined {
    const realPath = this.realPath(path);
    const entry = realPath instanceof Failure ? realPath : this.bridge.call('stat', realPath);
    const type = entry instanceof Failure ? undefined : entry?.contentType?.split(';')[0]?.trim();
    // Servers say this when they were told nothing, and then the name is the better guide.
    return type === 'application/octet-stream' ? undefined : type || undefined;
  }

  protected entryAt(path: string): StoreEntry | Failure {
    const entry = this.bridge.call('stat', path) ?? Failure.notFound;
    return entry instanceof Failure ? entry : toStoreEntry(entry);
  }

  protected entriesIn(path: string): [string, StoreEntry][] | Failure {
    const entries = this.bridge.call('list', path);
    return entries instanceof Failure ? entries : entries.map(([name, entry]) => [name, toStoreEntry(entry)]);
  }

  protected override isEmpty(path: string): boolean | Failure {
    return this.bridge.call('isEmpty', path);
  }

  protected openContent(file: ContentRequest): Content {
    return new RemoteContent(this.bridge, file);
  }

  protected create(path: string, kind: Kind): Outcome {
    return outcomeOf(this.bridge.call('create', path, kind));
  }

  protected remove(path: string, kind: Kind): Outcome {
    return outcomeOf(this.bridge.call('remove', path, kind));
  }

  protected override copy(from: string, to: string, replace: boolean): Outcome {
    return outcomeOf(this.bridge.call('copy', from, to, replace));
  }

  protected override disconnect(): void {
    this.bridge.close();
  }
}

function toStoreEntry({ kind, size, modified, born, extended }: RemoteEntry): StoreEntry {
  // Under Jest a message's objects come from another realm and would fail `toStrictEqual`, so they are copied.
  const own = (value: unknown): unknown => (value && typeof value === 'object' ? Object.freeze({ ...value }) : value);
  const values = extended && Object.entries(extended).map(([name, value]) => [name, own(value)] as const);
  return { kind, size, modified, born, extended: values && new Map(values) };
}
