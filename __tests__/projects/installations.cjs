// The packages that the user project is installed with, besides the packed heapfs.
const LIBRARIES = {
  chokidar: '4.0.3',
  'fs-extra': '11.4.1',
  glob: '11.1.0',
  'import-fresh': '3.3.1',
  pino: '10.4.0',
  piscina: '5.4.0',
  rimraf: '6.1.6',
  synckit: '0.12.3',
  typescript: '6.0.3',
  '@types/node': '24.19.5',
};

exports.PNPM = 'pnpm@10.34.10';

exports.installations = {
  ...require('./drop-ins/cases.cjs').installations,
  current: {
    manager: 'npm',
    packages: {
      ...LIBRARIES,
      cosmiconfig: '9.0.2',
      'cross-spawn': '7.1.2',
      esbuild: '0.28.2',
      eslint: '10.9.1',
      execa: '5.1.1',
      prettier: '3.10.3',
      'simple-git': '4.3.0',
      jest: '30.5.2',
      'jest-environment-jsdom': '30.5.2',
      'ts-jest': '29.4.15',
      '@types/jest': '30.0.0',
      vitest: '4.1.12',
      vite: '8.4.5',
      '@vitest/coverage-v8': '4.1.12',
      mocha: '12.0.3',
      tsx: '4.23.16',
    },
  },
  tools: {
    manager: 'npm',
    packages: {
      ...LIBRARIES,
      '@swc-node/register': '1.12.1',
      '@swc/core': '1.16.32',
      ava: '6.4.1',
      c8: '12.0.0',
      mocha: '12.0.3',
      'mocha-7': 'npm:mocha@7.2.0',
      'mocha-8': 'npm:mocha@8.4.0',
      'mocha-10': 'npm:mocha@10.8.2',
      nyc: '18.0.0',
      tap: '21.8.0',
      'ts-node': '10.9.2',
      tsx: '4.23.16',
    },
  },
  previous: {
    manager: 'pnpm',
    packages: {
      ...LIBRARIES,
      jest: '29.7.0',
      '@jest/globals': '29.7.0',
      '@types/jest': '29.5.14',
      vitest: '3.2.7',
      vite: '7.3.8',
    },
  },
  next: {
    manager: 'npm',
    node: 24,
    packages: { ...LIBRARIES, '@types/node': '26.6.12', vitest: '5.1.2', vite: '8.4.5' },
  },
};
