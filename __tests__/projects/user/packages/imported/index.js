// The same, as an ES module.
import fs, { readFileSync, writeFileSync } from 'node:fs';
import { writeFile } from 'fs/promises';
import { EOL } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export const writers = { writeFileSync, writeFile, byDefault: fs.writeFileSync };
export const atLoad = { sep, EOL };
const manifest = join(dirname(fileURLToPath(import.meta.url)), 'package.json');
export const nameAtLoad = JSON.parse(readFileSync(manifest, 'utf8')).name;
