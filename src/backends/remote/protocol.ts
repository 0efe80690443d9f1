// What a remote file system asks of the worker that speaks to its server.

export type Kind = 'file' | 'directory';

export interface RemoteEntry {
  readonly kind: Kind;
  readonly size?: number;
  readonly modified?: number;
  readonly born?: number;
  readonly contentType?: string;
  /** The entity tag. */
  readonly version?: string;
  readonly extended?: Readonly<Record<string, unknown>>;
}

/** Sizes are in bytes, and times in milliseconds. */
export interface Tuning {
  readonly blockSize: number;
  readonly retries: number;
  readonly timeout: number;
}

/** An open file. The worker learns of it from the first call that names it. */
export interface FileTicket {
  readonly id: number;
  readonly path: string;
  readonly initialSize: number;
  readonly appends: boolean;
  readonly reads: boolean;
  readonly writes: boolean;
}

/** What the worker does. A buffer of bytes is moved to it, and is moved back in the answer to be used again. */
export interface Service {
  /** @param settings Those of the store's backend, credentials included. */
  connect(tuning: Tuning, settings: unknown): void;
  stat(path: string): RemoteEntry | undefined;
  list(path: string): [string, RemoteEntry][];
  isEmpty(path: string): boolean;
  create(path: string, kind: Kind): void;
  remove(path: string, kind: Kind): void;
  move(from: string, to: string, kind: Kind): void;
  copy(from: string, to: string, replace: boolean): void;
  update(path: string, attributes: Readonly<Record<string, unknown>>): void;
  quota(): { used: number; free: number } | undefined;
  read(file: FileTicket, target: Uint8Array, position: number): Uint8Array;
  write(file: FileTicket, source: Uint8Array, position: number): Uint8Array;
  resize(file: FileTicket, size: number): void;
  save(file: FileTicket): void;
  release(file: FileTicket): void;
}
