module.exports = require('./value.cjs');
