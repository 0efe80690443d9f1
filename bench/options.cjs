// The command line, which all sections share: [section] [part of a row's name] [--files N] [--rounds N]
const { parseArgs } = require('node:util');

function parseOptions() {
  const { positionals, values } = parseArgs({
    allowPositionals: true,
    options: { files: { type: 'string' }, rounds: { type: 'string' } },
  });
  const count = (name) => {
    if (values[name] === undefined) return undefined;
    if (!/^[1-9]\d*$/.test(values[name])) throw new Error(`--${name} takes a whole number above 0.`);
    return Number(values[name]);
  };
  const [section, only = ''] = positionals;
  return { section, only, files: count('files'), rounds: count('rounds') };
}

/** The names that hold `only`, whatever its case. */
function namesWith(only, names) {
  const chosen = names.filter((name) => name.toLowerCase().includes(only.toLowerCase()));
  if (chosen.length === 0) throw new Error(`No row has “${only}” in its name. The rows are: ${names.join('; ')}.`);
  return chosen;
}

module.exports = { parseOptions, namesWith };
