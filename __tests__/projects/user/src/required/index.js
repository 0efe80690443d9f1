// An ES module only by its syntax.
import {
  // It's the package that imports node:fs.
  writers,
} from 'imported-dependency';
export * as namespace from 'node:fs';

export const text = "import fs from 'node:fs'";
export { writers };
