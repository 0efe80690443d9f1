import type { Context } from '../../node/context';
import { createDirectories } from '../../node/operations/mkdir';

/** Makes the directories above an absolute path. It looks first, because Windows refuses to make a root. */
export function createParents(context: Context, path: string): void {
  const parent = context.resolve(path, '..');
  if (context.provider.access(parent, 0, true)) createDirectories(context, parent, 0o777);
}
