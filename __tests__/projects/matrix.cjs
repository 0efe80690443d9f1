// What is run. Each file of cases/ exports a list of [installation, Node's major version, name, case], where the case is
// made by commands.cjs. It must exit with 0 unless it `fails`.
const fs = require('node:fs');
const path = require('node:path');

exports.matrix = fs
  .readdirSync(path.join(__dirname, 'cases'))
  .flatMap((file) => require(`./cases/${file}`))
  .map(([installation, node, name, each]) => ({ installation, node, name: `${name}, Node ${node}`, ...each }));
