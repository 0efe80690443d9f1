// Lets a plain Node process require the project's TypeScript, for what has to run outside Jest.
const { readFileSync } = require('node:fs');
const { transformSync } = require('esbuild');

const tsconfigRaw = { compilerOptions: { useDefineForClassFields: false } };

require.extensions['.ts'] = (module, filename) => {
  const options = { loader: 'ts', format: 'cjs', target: 'node20', sourcefile: filename, tsconfigRaw };
  module._compile(transformSync(readFileSync(filename, 'utf8'), options).code, filename);
};
