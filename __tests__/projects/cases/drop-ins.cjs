module.exports = require('../drop-ins/cases.cjs').cases;
