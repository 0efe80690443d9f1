import assert from 'node:assert';
import { readdirSync } from 'node:fs';
import { useFileSystem } from 'heapfs/mocha';
import { canary } from '../scenarios/canary.cjs';

await null;
useFileSystem({ files: { [`${canary}/own`]: '' } });

globalThis.it('an ES module has only its own files', () => assert.deepStrictEqual(readdirSync(canary), ['own']));
