const fs = require('node:fs');
const buggy = require('./notebook');

class Notebook extends buggy.Notebook {
  /** Only the file system knows whether two names are one file, so it does the renaming. */
  rename(from, to) {
    fs.renameSync(this.fileOf(from), this.fileOf(to));
    this.write(to, this.read(to));
  }
}

module.exports = { Notebook };
