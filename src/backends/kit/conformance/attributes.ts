import assert from 'node:assert/strict';
import { Failure } from '../../../engine/errors/failure';
import { WRITE } from '../../../engine/platform/permissions';
import { toMilliseconds } from '../../../engine/provider/timestamp';
import { check, type Check } from './check';

/** An even second, which every format can hold. */
const LONG_AGO = Date.UTC(2001, 1, 3, 4, 5, 6);

export const attributeChecks: readonly Check[] = [
  check('a mode is stored', ['write', 'permissions'], (bench) => {
    const { provider } = bench;
    for (const mode of [0o444, 0o750]) {
      const expected = provider.platform.permissions.modeAfterChange(provider.user, bench.stat('digits.txt'), mode);
      bench.ok(provider.change(bench.path('digits.txt'), { mode }, true));
      assert.equal(bench.stat('digits.txt').mode, expected);
    }
    bench.refused(provider.change(bench.path('missing'), { mode: 0o644 }, true), 'chmod', Failure.notFound);
  }),

  check('a read-only file is written only by a superuser', ['write', 'permissions', 'enforcedPermissions'], (bench) => {
    const { provider } = bench;
    bench.ok(provider.change(bench.path('digits.txt'), { mode: 0o444 }, true));
    const isAllowed = provider.platform.permissions.allows(provider.user, bench.stat('digits.txt'), WRITE);
    const results = [
      provider.access(bench.path('digits.txt'), WRITE, true),
      bench.tryCreate('digits.txt', { write: true }),
    ];
    for (const result of results) {
      if (isAllowed) bench.ok(result);
      else bench.refused(result, 'open', Failure.accessDenied);
    }
  }),

  check('a modification time is stored, until the next write', ['write', 'setTimes'], (bench) => {
    const modified = (): number => toMilliseconds(bench.stat('digits.txt').modified);
    bench.ok(bench.provider.change(bench.path('digits.txt'), { modified: LONG_AGO }, true));
    assert.equal(bench.read('digits.txt'), '0123456789');
    assert.equal(modified(), LONG_AGO);
    bench.write('digits.txt', 'new');
    assert.notEqual(modified(), LONG_AGO);
  }),
];
