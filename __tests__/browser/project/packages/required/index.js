const fs = require('fs');
const { join } = require('path');

exports.save = (directory, text) => fs.writeFileSync(join(directory, 'required.txt'), text);
