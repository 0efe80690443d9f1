// heapfs/vitest/browser: the plugin for Vitest's browser mode. It runs on Node, in the configuration.
import { fileURLToPath } from 'node:url';
import type {} from 'vitest/config';
import type { Vite } from 'vitest/node';
// eslint-disable-next-line heapfs/not-from -- An entry that is an ES module can import only other entries.
import { newFileSystem } from '../../index.js';

/** The options of the plugin. Each test file gives its own to `useFileSystem()`. */
export interface BrowserPluginOptions {
  /** The preset of the tests that name no configuration. By default, that of the system that the browser runs on. */
  readonly platform?: 'unix' | 'osx' | 'windows';
}

const PRESETS = { unix: 'unix', osx: 'osX', windows: 'windows' } as const;
const PREFIX = '\0heapfs:';

/** The modules that are redirected, and the name of each in vitest-modules.mjs. */
const MODULES = new Map(
  Object.entries({ fs: 'fs', 'fs/promises': 'promises', path: 'path' } as const).flatMap(([id, name]) => [
    [id, name],
    [`node:${id}`, name],
  ]),
);

const inBrowserBuild = (name: string): string =>
  fileURLToPath(new URL(`../../browser/${name}.mjs`, import.meta.url)).replaceAll('\\', '/');

/**
 * Gives each test in browser mode a fresh file system behind `node:fs`, `node:fs/promises` and `node:path`.
 * Add it to `plugins` in Vitest's configuration.
 */
export function heapfs(options: BrowserPluginOptions = {}): Vite.Plugin {
  const { platform, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    throw new TypeError(
      `heapfs(): its only option is platform. Give ${unknown} to useFileSystem(), in a test or setup file.`,
    );
  if (platform !== undefined && !Object.hasOwn(PRESETS, platform))
    throw new TypeError(`heapfs(): platform must be 'unix', 'osx' or 'windows', not '${platform}'.`);

  return {
    name: 'heapfs',
    enforce: 'pre',

    // A dependency that Vite bundles ahead keeps these imports, so that all share one copy of heapfs.
    config: () => ({ optimizeDeps: { exclude: ['heapfs', ...MODULES.keys()] } }),

    configureVitest({ project, vitest }) {
      if (!project.config.browser.enabled) {
        throw new Error(
          "The plugin heapfs() is for browser mode, which is off in this project. On Node, use setupFiles: ['heapfs/vitest/setup'].",
        );
      }
      const [major = 0, minor = 0] = vitest.version.split('.').map(Number);
      if (major < 4 || (major === 4 && minor < 1)) throw new Error('The plugin heapfs() needs Vitest 4.1 or later.');
      project.config.setupFiles.unshift(inBrowserBuild('vitest-setup'));
      // Users' own keys have types, and this one is private.
      (project.provide as (key: string, value: object) => void)('heapfs', { preset: platform && PRESETS[platform] });
    },

    // Global setup files and commands run on Node, and keep the real modules.
    resolveId: (id, _importer, { ssr }) => (!ssr && MODULES.has(id) ? PREFIX + MODULES.get(id) : null),

    load(id) {
      if (!id.startsWith(PREFIX)) return null;
      const name = id.slice(PREFIX.length) as 'fs' | 'promises' | 'path';
      const { fs, path } = newFileSystem();
      const names = Object.keys({ fs, promises: fs.promises, path }[name]).filter((key) => !key.startsWith('_'));
      return [
        `import { ${name} as whole } from ${JSON.stringify(inBrowserBuild('vitest-modules'))};`,
        'export default whole;',
        `export const { ${names.join(', ')} } = whole;`,
      ].join('\n');
    },
  };
}

export default heapfs;
