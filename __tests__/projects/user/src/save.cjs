const fs = require('node:fs');

exports.save = (file, text) => {
  fs.writeFileSync(file, text);
};
