/* global Bun */
import { resolve } from 'node:path';
import * as imported from 'imported-dependency';
import shown from '../scenarios/shown.cjs';
import runner from './runner.cjs';

shown(runner, imported);

runner.test('Bun.file finds the real file by the path that is shown', async () => {
  const path = resolve('assets', 'greeting.txt');
  runner.expect(await Bun.file(path).text()).toBe('from the real disk\n');
});
