/* global Bun */
// With its two neighbours, in one process. It uses Bun's globals.
import fs from 'node:fs';
import { useFileSystem } from 'heapfs/bun';

const atLoad = fs.existsSync('package.json');
useFileSystem({ files: { c: '' } });
beforeAll(() => Bun.write('hook-c', ''));

test('file c has its own files', () => expect([atLoad, ...fs.readdirSync('.').sort()]).toEqual([true, 'c', 'hook-c']));
