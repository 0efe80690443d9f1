import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';

export const save = (directory, text) => writeFile(join(directory, 'imported.txt'), text);
