// Three ways to save a file. All three work for as long as nothing goes wrong.
const fs = require('node:fs/promises');
const path = require('node:path');

async function overwrite(file, text) {
  await fs.writeFile(file, text);
}

async function writeThenRename(file, text) {
  await fs.writeFile(`${file}.tmp`, text);
  await fs.rename(`${file}.tmp`, file);
}

async function writeSyncRenameSync(file, text) {
  await fs.writeFile(`${file}.tmp`, text, { flush: true });
  await fs.rename(`${file}.tmp`, file);
  const directory = await fs.open(path.dirname(file));
  try {
    await directory.sync();
  } finally {
    await directory.close();
  }
}

module.exports = { overwrite, writeThenRename, writeSyncRenameSync };
