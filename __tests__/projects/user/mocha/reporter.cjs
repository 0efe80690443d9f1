// Writes as reporters on npm do: through fs-extra, while tests run and after the last.
const fse = require('fs-extra');

module.exports = class {
  constructor(runner, { reporterOptions }) {
    this.file = reporterOptions.output;
    fse.outputFileSync(this.file, '');
    runner.on('pass', ({ title }) => fse.appendFileSync(this.file, `${title}\n`));
  }

  done(failures, exit) {
    fse
      .ensureFile(this.file)
      .then(() => fse.appendFile(this.file, 'done\n'))
      .then(() => exit(failures));
  }
};
