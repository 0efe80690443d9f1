// As ts-node/esm and tap's loader do, this answers for a built-in module without asking the loaders before it.
import { register } from 'node:module';

const resolve = (specifier, context, next) =>
  /^(node:)?fs$/.test(specifier) ? { url: 'node:fs', shortCircuit: true } : next(specifier, context);
register(`data:text/javascript,${encodeURIComponent(`export const resolve = ${resolve}`)}`);
