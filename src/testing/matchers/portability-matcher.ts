import type { PortabilityOptions } from '../../engine/file-system/analysis/portability';
import { firstOf, requireFileSystem, type MatcherResult } from './matcher-context';

const LISTED_LIMIT = 50;

export function toBePortable(received: unknown, options?: PortabilityOptions): MatcherResult {
  const findings = requireFileSystem('toBePortable', received).checkPortability(options);
  const lines = findings.map(({ message }) => message);
  const pass = findings.length === 0;
  const message = (): string =>
    pass
      ? 'Expected the file system not to be portable, but nothing in it fails on another platform.'
      : ['Expected the file system to be portable.\n', ...firstOf(lines, LISTED_LIMIT)].join('\n');
  return { pass, message };
}
