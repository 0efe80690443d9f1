import { heapfs } from 'heapfs/vitest/browser';
import { browserMode } from '../browser-mode.mjs';

const project = (name, plugins, port) => ({
  plugins,
  // As a plugin for Svelte or Solid sets them.
  resolve: { conditions: ['browser'] },
  cacheDir: `node_modules/.vite/${name}`,
  test: { name, include: [`refused/${name}.spec.mjs`], browser: browserMode(port) },
});

export default ({ mode }) =>
  mode === 'node'
    ? { plugins: [heapfs()] }
    : {
        test: { projects: [project('failing', [heapfs({ platform: 'osx' })], 63411), project('no-plugin', [], 63421)] },
      };
