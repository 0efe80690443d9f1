import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { onMemoryAndDisk } from '../../support/on-memory-and-disk';

// Scenarios from public bug reports against other mock file systems. They are kept beside the repository.
const CASES = path.join(__dirname, '../../../../shared/cases/reported.cjs');

if (existsSync(CASES)) {
  for (const { name, run, expected } of createRequire(__filename)(CASES)) {
    onMemoryAndDisk(name, async (fs, dir) => expect(await run(fs, dir)).toEqual(expected));
  }
} else {
  test.skip('the reported scenarios are not beside this clone', () => {});
}
