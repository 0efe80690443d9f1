// Lets a plain Node process require the project's TypeScript, for what has to run outside Jest.
const { readFileSync } = require('node:fs');
const Module = require('node:module');
const { buildSync, transformSync } = require('esbuild');

const options = {
  format: 'cjs',
  target: 'node20',
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
};

require.extensions['.ts'] = (module, filename) => {
  const source = readFileSync(filename, 'utf8');
  module._compile(transformSync(source, { ...options, loader: 'ts', sourcefile: filename }).code, filename);
};

/** Loads a file with a copy of its own of all that it imports. That starts sooner, and runs faster. */
exports.requireBundled = (filename) => {
  const bundling = { bundle: true, packages: 'external', platform: 'node', write: false, entryPoints: [filename] };
  const own = Object.assign(new Module(filename, module), { filename, paths: module.paths });
  own._compile(buildSync({ ...options, ...bundling }).outputFiles[0].text, filename);
  return own.exports;
};
