import { illegalArgument } from '../../../engine/errors/illegal-argument';
import { withEnd } from '../../fixture/current-run';
import { stayOnHost } from '../../fixture/stay-on-host';

/**
 * Runs `action` on the real disk, until it returns or its promise settles. Code that runs meanwhile stays in memory.
 * @throws Whatever `action` throws.
 * @example
 * import assert from 'node:assert/strict';
 * import fs from 'node:fs';
 * import mock from 'heapfs/mock-fs';
 *
 * mock({});
 * assert.ok(!fs.existsSync('package.json'));
 * assert.ok(mock.bypass(() => fs.existsSync('package.json')));
 * mock.restore();
 */
export function bypass<T>(action: () => T): T {
  if (typeof action !== 'function') throw illegalArgument('mock.bypass(): the argument', 'a function', action);
  const stay = { isOver: false };
  const end = (): void => void (stay.isOver = true);
  return withEnd(() => stayOnHost(action, stay), end);
}
