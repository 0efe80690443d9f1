const { Files, FileSystems } = require('heapfs');
require('heapfs/host');

const host = FileSystems.getDefault();

/** The text of a file of this project on the real disk, or `undefined`, whatever `node:fs` shows. */
exports.realText = (...names) => {
  const file = host.getPath(host.cwd(), ...names);
  return Files.exists(file) ? Files.readString(file) : undefined;
};
