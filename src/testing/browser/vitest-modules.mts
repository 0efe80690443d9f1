// What the plugin puts behind `node:fs`, `node:fs/promises` and `node:path`.
import { runner } from './link.mjs';

export const { fs, path } = runner.modules;
export const { promises } = fs;
