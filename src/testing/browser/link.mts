// Joins heapfs to Vitest in the page. The entries beside it share this.
import * as vitest from 'vitest';
import { Configuration } from '../../engine/config/configuration.js';
import { IllegalStateException } from '../../engine/errors/exceptions.js';
import { BrowserRunner, type BrowserVitest } from './browser-runner.js';

/** What the plugin provides. */
const provided = (vitest.inject as (key: string) => { preset?: 'unix' | 'osX' | 'windows' } | undefined)('heapfs');
if (provided === undefined) {
  throw new IllegalStateException(
    "In browser mode, heapfs/vitest needs its plugin. Add plugins: [heapfs()] to Vitest’s configuration, with import { heapfs } from 'heapfs/vitest/browser'.",
  );
}

const { getCurrentSuite, getSuiteHooks } = vitest.TestRunner;

export const runner = new BrowserRunner(
  {
    describe: vitest.describe,
    declaringSuite: () => getCurrentSuite().suite,
    // Vitest's types know only the hooks that its own functions have wrapped.
    hooksOf: getSuiteHooks as unknown as BrowserVitest['hooksOf'],
    testPath: () => vitest.expect.getState().testPath,
  },
  Configuration[provided.preset ?? 'forCurrentPlatform'](),
);
