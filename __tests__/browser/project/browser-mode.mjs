import { playwright } from '@vitest/browser-playwright';
import { launchOptions } from './chromium.mjs';

/** `test.browser` of Vitest's configuration. */
export const browserMode = (port) => ({
  enabled: true,
  headless: true,
  screenshotFailures: false,
  api: { host: '127.0.0.1', port },
  provider: playwright({ launchOptions }),
  instances: [{ browser: 'chromium' }],
});
