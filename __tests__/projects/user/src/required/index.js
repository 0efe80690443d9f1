// An ES module only by its syntax.
import {
  // It's the package that imports node:fs.
  writers,
} from 'imported-dependency';
export { sep } from 'node:path';
export * as namespace from 'node:fs';

export const text = "import fs from 'node:fs'";
export const template = `
import path from 'node:path';
import './index.js';`;
export { writers };
