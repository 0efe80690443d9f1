'use strict';
const isStrict = (function () {
  return this === undefined;
})();

module.exports = { file: __filename, directory: __dirname, isStrict };
