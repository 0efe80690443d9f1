import { Buffer } from 'node:buffer';
import { randomBytes } from 'node:crypto';
import type { BlockBlobClient, BlockBlobCommitBlockListOptions } from '@azure/storage-blob' with {
  'resolution-mode': 'import',
};
import type { Upload } from '../../remote/worker/backend';
import { changedMeanwhile, RequestError, unlessMissing } from '../../remote/worker/request-error';
import type { Request, Requests } from './requests';

const MAX_BLOCKS = 50_000;
const BLOCKS_AT_ONCE = 4;
/** In bytes. The client library uses the same, so an upload that is cut off here is not in its way. */
const USUAL_ID_LENGTH = 48;
/** An id ends in the number of its block. */
const NUMBER_LENGTH = 2;

export type CommitOptions = Pick<
  BlockBlobCommitBlockListOptions,
  'blobHTTPHeaders' | 'metadata' | 'tags' | 'tier' | 'conditions'
>;

/** Stages blocks, a few at a time. The blob stays as it was until `finish` commits them all in one request. */
export class BlockUpload implements Upload {
  /** Keeps these blocks apart from those of any other upload to the blob. */
  #idPrefix: Buffer | undefined;
  readonly #ids: string[] = [];
  /** Each gives back its buffer. */
  readonly #staging: Promise<Buffer>[] = [];
  #block: Buffer | undefined;
  #filled = 0;
  readonly #blob: BlockBlobClient;
  readonly #requests: Requests;
  readonly #blockSize: number;
  readonly #optionsToCommit: () => Promise<CommitOptions>;

  /** @param optionsToCommit Asked at the end, since attributes may be set while the file is open. */
  constructor(
    blob: BlockBlobClient,
    requests: Requests,
    blockSize: number,
    optionsToCommit: () => Promise<CommitOptions>,
  ) {
    this.#blob = blob;
    this.#requests = requests;
    this.#blockSize = blockSize;
    this.#optionsToCommit = optionsToCommit;
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      if (this.#filled === this.#blockSize) await this.#stage();
      this.#block ??= await this.#freeBuffer();
      const piece = bytes.subarray(done, done + this.#blockSize - this.#filled);
      this.#block.set(piece, this.#filled);
      this.#filled += piece.length;
      done += piece.length;
    }
  }

  async finish(): Promise<void> {
    const isOneBlock = this.#ids.length === 0;
    if (!isOneBlock) await this.#stage();
    await Promise.all(this.#staging);
    const options = await this.#optionsToCommit();
    const commit: Request<unknown> = isOneBlock
      ? (signal) => this.#blob.upload(this.#content(), this.#filled, { ...options, ...signal })
      : (signal) => this.#blob.commitBlockList(this.#ids, { ...options, ...signal });
    if (!options.conditions) return void (await this.#requests.repeatable(commit));
    await this.#requests.unrepeatable(commit).catch((error: RequestError) => {
      // Another client has created the blob, or its commit has discarded these blocks.
      const wasOvertaken = error.reason === 'exists' || (error.reason === 'busy' && error.status === 400);
      throw wasOvertaken ? changedMeanwhile() : error;
    });
  }

  abort(): void {
    // Azure discards blocks that are not committed within a week, or when others are.
  }

  async #stage(): Promise<void> {
    if (this.#ids.length === MAX_BLOCKS)
      throw new RequestError('fileTooLarge', 'A blob has at most 50,000 blocks. Raise the option blockSize');
    this.#idPrefix ??= randomBytes((await this.#idLength()) - NUMBER_LENGTH);
    const number = Buffer.alloc(NUMBER_LENGTH);
    number.writeUInt16BE(this.#ids.length);
    const id = Buffer.concat([this.#idPrefix, number]).toString('base64');
    const content = this.#content();
    const staged = this.#requests.repeatable((signal) => this.#blob.stageBlock(id, content, content.length, signal));
    const freed = staged.then(() => content);
    // An error is reported by the next write that needs this buffer, or by `finish`.
    freed.catch(() => undefined);
    this.#ids.push(id);
    this.#staging.push(freed);
    this.#block = undefined;
    this.#filled = 0;
  }

  /** All staged blocks of a blob must have ids of one length, and another client's upload may have left some. */
  async #idLength(): Promise<number> {
    const listing = this.#requests.repeatable((signal) => this.#blob.getBlockList('uncommitted', signal));
    const [left] = (await listing.catch(unlessMissing))?.uncommittedBlocks ?? [];
    const length = Buffer.byteLength(left?.name ?? '', 'base64');
    return length > NUMBER_LENGTH ? length : USUAL_ID_LENGTH;
  }

  #content(): Buffer {
    return this.#block?.subarray(0, this.#filled) ?? Buffer.alloc(0);
  }

  async #freeBuffer(): Promise<Buffer> {
    const oldest = this.#staging.length >= BLOCKS_AT_ONCE ? this.#staging.shift() : undefined;
    return oldest ?? Buffer.allocUnsafe(this.#blockSize);
  }
}
