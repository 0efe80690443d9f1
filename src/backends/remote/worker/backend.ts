import type { Kind, RemoteEntry, Tuning } from '../protocol';
import { RequestError } from './request-error';
import type { Patience } from './patience';

/** One kind of server. Its methods throw a `RequestError`, and keep to the `Patience` that it was given. */
export interface Backend {
  stat(path: string): Promise<RemoteEntry | undefined>;
  list(path: string): Promise<[string, RemoteEntry][]>;
  isEmpty(path: string): Promise<boolean>;
  create(path: string, kind: Kind): Promise<void>;
  remove(path: string, kind: Kind): Promise<void>;
  copy(from: string, to: string, replace: boolean): Promise<void>;
  move?(from: string, to: string, kind: Kind): Promise<void>;
  update?(path: string, attributes: Readonly<Record<string, unknown>>): Promise<void>;
  quota?(): Promise<{ used: number; free: number } | undefined>;

  /** One try at the bytes from `start` up to, but not including, `end`. Its caller keeps the deadline. */
  download(path: string, start: number, end: number, signal: AbortSignal): Promise<RangeReply>;
  /** Whether an upload to this path can start before its size is known. */
  canStream(path: string): Promise<boolean>;
  upload(path: string, terms: UploadTerms): Promise<Upload>;
  /** An upload that adds to the file, if the server can do that for this one. */
  appendTo?(path: string, entry: RemoteEntry): Upload | undefined;
  /** Keeps other clients from changing the file, if the server has locks. It may create the file, empty. */
  lock?(path: string): Promise<Lock | undefined>;
  close(): void;
}

export type Connect<Settings> = (settings: Settings, tuning: Tuning, patience: Patience) => Promise<Backend>;

export interface RangeReply {
  readonly body: AsyncIterable<Uint8Array>;
  /** Where `body` starts, which is 0 if the server ignores ranges. */
  readonly start: number;
  /** The size of the whole file, if the server tells it. */
  readonly size: number | undefined;
  readonly version: string | undefined;
}

export interface UploadTerms {
  readonly size?: number;
  /** The upload fails with status 412 unless the file is still this one or, for `null`, is still missing. */
  readonly replacing?: RemoteEntry | null;
  readonly lock?: Lock;
}

export interface Lock {
  readonly token: string;
  /** Never fails. */
  release(): Promise<void>;
}

/** A file on its way to the server, from start to end. */
export interface Upload {
  /** `bytes` may be changed once this is done. */
  write(bytes: Uint8Array): Promise<void>;
  finish(): Promise<void>;
  abort(): void;
}

/** Loads an optional peer dependency, or says how to get it. */
export async function loadClient<Module>(name: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const isMissing = code?.endsWith('MODULE_NOT_FOUND') && message.includes(`'${name}'`);
    const problem = isMissing ? 'is not installed' : `does not load (${message})`;
    throw new RequestError('unsupported', `The package ${name} ${problem}. Run: npm install ${name}`);
  }
}
