const fs = require('node:fs');

const [file] = process.argv.slice(2);
fs.writeFileSync(file, fs.readFileSync(file, 'utf8').toUpperCase());
