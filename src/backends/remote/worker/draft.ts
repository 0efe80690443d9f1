import type { FileTicket, RemoteEntry, Tuning } from '../protocol';
import type { Backend, Lock, Upload } from './backend';
import { Download } from './download';
import { changedMeanwhile, RequestError, toRequestError } from './request-error';
import type { Patience } from './patience';
import { ReadAhead } from './read-ahead';
import { copyChunks, Spool } from './spool';
import type { Turns } from './turns';

/** What the open files of one file system share. */
export interface Server {
  readonly backend: Backend;
  readonly tuning: Tuning;
  readonly patience: Patience;
  /** By path, since a server may refuse a second change while it is busy with one. */
  readonly changes: Turns<string>;
}

/**
 * An open file: the first `kept` bytes of the file on the server, and then those of a spool. Servers take only whole
 * files, so the kept bytes are fetched into the spool when they are written over, or at the latest when it is saved.
 *
 * A large file that is written from start to end is uploaded as it is written, where the server allows that.
 */
export class Draft {
  /** Where the file is now. A rename changes it. */
  path: string;
  #storedSize: number;
  #kept: number;
  #spool: Spool;
  #download: Download | undefined;
  readonly #readAhead: ReadAhead | undefined;
  #stream: { readonly upload: Upload; size: number } | undefined;
  /** Whether the spool belongs after whatever the server holds by the time it is saved. */
  #isAppendix: boolean;
  /** The error of the first change that failed. Later changes fail with it, so that no file is saved with a gap. */
  #loss: RequestError | undefined;
  readonly #server: Server;
  readonly #ticket: FileTicket;

  constructor(server: Server, ticket: FileTicket) {
    this.#server = server;
    this.#ticket = ticket;
    this.path = ticket.path;
    this.#storedSize = this.#kept = ticket.initialSize;
    this.#spool = this.#newSpool();
    this.#isAppendix = ticket.appends;
    if (!ticket.writes)
      this.#readAhead = new ReadAhead(ticket.initialSize, (target, position) => this.#stored().read(target, position));
  }

  /** Gives `target`, filled, or another buffer in exchange for it. */
  async read(target: Uint8Array, position: number): Promise<Uint8Array> {
    if (this.#readAhead) return this.#readAhead.read(target, position);
    const stored = Math.max(0, Math.min(target.length, this.#kept - position));
    if (stored > 0) await this.#stored().read(target.subarray(0, stored), position);
    if (stored < target.length) await this.#spool.read(target.subarray(stored), position + stored - this.#kept);
    return target;
  }

  write(source: Uint8Array, position: number): Promise<void> {
    return this.#change(async () => {
      // An upload cannot seek, so it is finished first.
      if (this.#stream && position !== this.#stream.size) await this.#save();
      if (await this.#isTimeToStream(position, source.length)) await this.#startStream();
      if (this.#stream) {
        this.#stream.size += source.length;
        return this.#stream.upload.write(source);
      }
      if (position < this.#kept) await this.#fetchKept();
      await this.#spool.write(source, position - this.#kept);
    });
  }

  resize(size: number): Promise<void> {
    return this.#change(async () => {
      if (this.#stream?.size === size) return;
      if (this.#stream) await this.#save();
      this.#isAppendix = false;
      this.#kept = Math.min(this.#kept, size);
      await this.#spool.resize(size - this.#kept);
    });
  }

  save(): Promise<void> {
    return this.#change(() => this.#save());
  }

  async release(): Promise<void> {
    this.#stream?.upload.abort();
    this.#stream = undefined;
    this.#download?.close();
    this.#download = undefined;
    await this.#spool.clear();
  }

  async #change(action: () => Promise<void>): Promise<void> {
    if (this.#loss) throw this.#loss;
    try {
      await action();
    } catch (error) {
      this.#loss = toRequestError(error);
      this.#stream?.upload.abort();
      throw this.#loss;
    }
  }

  async #isTimeToStream(position: number, length: number): Promise<boolean> {
    const { backend, tuning } = this.#server;
    if (this.#stream || this.#kept > 0 || this.#isAppendix || this.#ticket.reads) return false;
    const outgrowsBlock = position <= tuning.blockSize && position + length > tuning.blockSize;
    return outgrowsBlock && position === this.#spool.size && backend.canStream(this.path);
  }

  async #startStream(): Promise<void> {
    const upload = await this.#server.backend.upload(this.path, {});
    this.#stream = { upload, size: this.#spool.size };
    await this.#spool.pour((chunk) => upload.write(chunk));
    await this.#spool.clear();
  }

  async #save(): Promise<void> {
    const { backend, changes, patience } = this.#server;
    const size = this.#stream?.size ?? this.#kept + this.#spool.size;
    if (this.#stream) {
      await this.#stream.upload.finish();
      this.#stream = undefined;
    } else if (this.#isAppendix) {
      await changes.take(this.path, () => patience.unrepeatable(() => this.#append()));
    } else {
      await this.#fetchKept();
      const replace = async (): Promise<void> => send(this.#spool, await backend.upload(this.path, { size }));
      await changes.take(this.path, () => patience.repeatable(replace));
    }
    await this.release();
    this.#storedSize = this.#kept = size;
    this.#isAppendix = this.#ticket.appends;
  }

  /** Adds the spool to whatever the server holds now. */
  async #append(): Promise<void> {
    const { backend } = this.#server;
    const lock = await backend.lock?.(this.path);
    try {
      const latest = await backend.stat(this.path);
      if (latest?.kind === 'directory') throw new RequestError('isDirectory', 'It has become a directory');
      const upload = latest && backend.appendTo?.(this.path, latest);
      await (upload ? send(this.#spool, upload) : this.#rewrite(latest, lock));
    } finally {
      await lock?.release();
    }
  }

  /** Sends the content of `latest` with the spool after it, on the condition that the server still has `latest`. */
  async #rewrite(latest: RemoteEntry | undefined, lock: Lock | undefined): Promise<void> {
    const { backend, patience } = this.#server;
    const size = latest?.size ?? 0;
    const download = new Download(backend, patience, this.path, size);
    const whole = this.#newSpool();
    try {
      await this.#join(whole, download, size);
      await send(whole, await backend.upload(this.path, { size: whole.size, replacing: latest ?? null, lock }));
    } catch (error) {
      if (toRequestError(error).status !== 412) throw error;
      throw Object.assign(changedMeanwhile(), { retry: 'all' });
    } finally {
      download.close();
      await whole.clear();
    }
  }

  async #fetchKept(): Promise<void> {
    if (this.#kept === 0) return;
    const whole = this.#newSpool();
    try {
      await this.#join(whole, this.#stored(), this.#kept);
    } catch (error) {
      await whole.clear();
      throw error;
    }
    await this.release();
    this.#spool = whole;
    this.#kept = 0;
  }

  /** Fills `whole` with the first `size` bytes of `download`, and then with those of the spool. */
  async #join(whole: Spool, download: Download, size: number): Promise<void> {
    const append = (chunk: Uint8Array): Promise<void> => whole.write(chunk, whole.size);
    await copyChunks(size, (target, position) => download.read(target, position), append);
    await this.#spool.pour(append);
  }

  #stored(): Download {
    if (this.#download?.path === this.path) return this.#download;
    this.#download?.close();
    return (this.#download = new Download(this.#server.backend, this.#server.patience, this.path, this.#storedSize));
  }

  #newSpool(): Spool {
    return new Spool(this.#server.tuning.blockSize);
  }
}

async function send(content: Spool, upload: Upload): Promise<void> {
  try {
    await content.pour((chunk) => upload.write(chunk));
    await upload.finish();
  } catch (error) {
    upload.abort();
    throw error;
  }
}
