import { heapfs } from 'heapfs/vitest/browser';
import { browserMode } from '../browser-mode.mjs';

export default {
  plugins: [heapfs()],
  cacheDir: 'node_modules/.vite/in-browser',
  test: {
    include: ['in-browser/*.spec.mjs'],
    globalSetup: 'in-browser/global-setup.mjs',
    browser: browserMode(63401),
  },
};
