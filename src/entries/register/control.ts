// For the ES module beside it. It is CommonJS, so Node loads it once however often Vitest evaluates that.
import { dirname } from 'node:path';
import type { FileSystem } from '../../engine/file-system/file-system';
import { register } from '../../testing/register';

export { endRegistration } from '../../testing/register';

export function start(testFile?: string): FileSystem {
  return register(dirname(__dirname), testFile);
}
