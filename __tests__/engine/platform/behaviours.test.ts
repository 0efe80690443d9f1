import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { declared } from './behaviour';
import './behaviours/paths';
import './behaviours/names';
import './behaviours/case-and-unicode';
import './behaviours/operations';
import './behaviours/open-files';
import './behaviours/permissions';
import './behaviours/links';
import './behaviours/status-and-order';
import './behaviours/watching';
import './behaviours/process';
import './behaviours/other-ways-to-a-file';
import './behaviours/flags-and-attributes';

test('each row of the table in the manual is one of these behaviours', () => {
  const manual = readFileSync(join(__dirname, '../../../docs/platforms.md'), 'utf8');
  const rows = Array.from(manual.matchAll(/^\| (\d+) +\|/gm), ([, number]) => Number(number));
  expect(rows).toEqual(declared);
});
