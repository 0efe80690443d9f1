import { Buffer } from 'node:buffer';
import type { AppendBlobClient } from '@azure/storage-blob' with { 'resolution-mode': 'import' };
import type { Upload } from '../../remote/worker/backend';
import type { Requests } from './requests';

/** The largest block that every version of the service takes. */
const MAX_BLOCK_SIZE = 4 * 1024 * 1024;

/** Adds to the end of an append blob. Each block shows at once, and cannot be taken back. */
export function appendUpload(blob: AppendBlobClient, requests: Requests): Upload {
  let pending = Buffer.alloc(0);
  async function sendBlock(): Promise<void> {
    const block = pending.subarray(0, MAX_BLOCK_SIZE);
    await requests.unrepeatable((signal) => blob.appendBlock(block, block.length, signal));
    pending = pending.subarray(block.length);
  }
  return {
    async write(bytes) {
      pending = Buffer.concat([pending, bytes]);
      while (pending.length >= MAX_BLOCK_SIZE) await sendBlock();
    },
    async finish() {
      if (pending.length > 0) await sendBlock();
    },
    abort() {},
  };
}
