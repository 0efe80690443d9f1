/* global Bun */
// With its two neighbours, in one process. It uses Bun's globals.
import fs from 'node:fs';
import { useFileSystem } from 'heapfs/bun';

const atLoad = fs.existsSync('package.json');
useFileSystem({ files: { a: '' } });
beforeAll(() => Bun.write('hook-a', ''));

test('file a has its own files', () => expect([atLoad, ...fs.readdirSync('.').sort()]).toEqual([true, 'a', 'hook-a']));
