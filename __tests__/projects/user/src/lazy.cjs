exports.settings = require('node:fs').readFileSync('settings.txt', 'utf8');
