const fs = require('node:fs/promises');

module.exports = async ({ from, to }) => fs.writeFile(to, (await fs.readFile(from, 'utf8')).toUpperCase());
