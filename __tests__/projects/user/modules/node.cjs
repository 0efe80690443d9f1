// What Node's own loader takes.
const requiresTypeScript = Boolean(process.features.typescript || require.extensions['.ts']);

module.exports = {
  requiresEsModules: 'registerHooks' in require('node:module'),
  requiresTypeScript,
  importsTypeScript: requiresTypeScript,
};
