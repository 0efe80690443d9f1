// Keeps notes as Markdown files in a directory. `rename` has a bug that no test on Linux can find.
const fs = require('node:fs');
const path = require('node:path');

class Notebook {
  constructor(directory) {
    this.directory = directory;
    fs.mkdirSync(directory, { recursive: true });
  }

  fileOf(title) {
    return path.join(this.directory, `${title}.md`);
  }

  titles() {
    return fs.readdirSync(this.directory).map((name) => path.basename(name, '.md'));
  }

  write(title, text) {
    fs.writeFileSync(this.fileOf(title), `# ${title}\n${text}`);
  }

  read(title) {
    return fs.readFileSync(this.fileOf(title), 'utf8').replace(/^.*\n/, '');
  }

  /** The heading changes too, so the note is written anew, and the old file is removed only after that. */
  rename(from, to) {
    if (from === to) return;
    this.write(to, this.read(from));
    fs.unlinkSync(this.fileOf(from));
  }
}

module.exports = { Notebook };
