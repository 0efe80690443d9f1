// What Node's own loader takes.
const hasTranspiler = '.tsx' in require.extensions;
const requiresTypeScript = Boolean(process.features.typescript) || hasTranspiler;

module.exports = {
  requiresEsModules: 'registerHooks' in require('node:module') || hasTranspiler,
  requiresTypeScript,
  importsTypeScript: requiresTypeScript,
};
