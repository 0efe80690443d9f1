import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Configuration } from '../../../src';

export const PRESETS = { unix: Configuration.unix(), osx: Configuration.osX(), windows: Configuration.windows() };

/** Runs `replay` on the rows of a file of results recorded from Jimfs, which is kept beside the repository. */
export function replayRecorded<Row>(name: string, replay: (rows: Row[], configuration: Configuration) => void): void {
  const file = path.join(__dirname, '../../../../shared/cases', name);
  if (!existsSync(file)) return test.skip(`${name} is not beside this clone`, () => {});
  const rows = readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  test.each(Object.entries(PRESETS))(`${name} agrees on %s`, (preset, configuration) => {
    const own = rows.filter((row) => row.preset === preset);
    expect(own.length).toBeGreaterThan(0);
    replay(own, configuration);
  });
}
