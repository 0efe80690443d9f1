import { Random } from '../../src/engine/config/random';

/** Seeded calls of `node:fs`, each a function of the module. Their paths are `prefix` and one to `depth` of `names`. */
export function randomOperations(seed, count, { prefix, names, depth, targets }) {
  const random = Random.fromSeed(seed);
  const pick = (choices) => choices[random.below(choices.length)];
  const path = () => prefix + Array.from({ length: 1 + random.below(depth) }, () => pick(names)).join('/');
  return Array.from({ length: count }, (_, index) => {
    const [a, b, target] = [path(), path(), pick(targets)];
    return pick([
      (fs) => fs.readFileSync(a, 'utf8'),
      (fs) => fs.readdirSync(a),
      (fs) => fs.statSync(a).isDirectory(),
      (fs) => fs.writeFileSync(a, `written ${index}`),
      (fs) => fs.appendFileSync(a, `+${index}`),
      (fs) => fs.writeFileSync(a, '#', { flag: 'r+' }),
      (fs) => fs.truncateSync(a, index % 7),
      (fs) => fs.mkdirSync(a),
      (fs) => fs.unlinkSync(a),
      (fs) => fs.rmdirSync(a),
      (fs) => fs.renameSync(a, b),
      (fs) => fs.copyFileSync(a, b),
      (fs) => fs.linkSync(a, b),
      (fs) => fs.symlinkSync(target, a, 'dir'),
      (fs) => fs.chmodSync(a, 0o750),
      (fs) => fs.utimesSync(a, index, index),
    ]);
  });
}

/** What the operation returns, or the code of its error. */
export function play(operation, fs) {
  try {
    return operation(fs);
  } catch (error) {
    if (error.code === undefined) throw error;
    return error.code;
  }
}
