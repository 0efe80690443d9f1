// Lists a directory's files in a manifest that must be the same on every system. Like most code, it reads
// `sep` and `EOL` once, as it loads, and so do the packages that it uses.
const { EOL, homedir } = require('node:os');
const { join, sep } = require('node:path');
const { outputFile } = require('fs-extra');
const { glob } = require('glob');

const CACHE_DIRECTORIES = { darwin: 'Library/Caches', win32: 'AppData/Local' };
const MANIFEST = join(homedir(), CACHE_DIRECTORIES[process.platform] ?? '.cache', 'manifest', 'files.txt');

/** Returns where it wrote the manifest. */
async function writeManifest(directory) {
  const files = await glob('**', { cwd: directory, nodir: true });
  const lines = files.map((file) => file.replaceAll(sep, '/') + EOL);
  await outputFile(MANIFEST, lines.sort().join(''));
  return MANIFEST;
}

module.exports = { writeManifest };
