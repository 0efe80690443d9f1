import { ModuleSpace } from '../modules/module-space';
import { urlOfPath } from '../modules/module-urls';
import { textOf } from '../pass-through';
import type { Target } from '../target';

/** What to give Node as a worker's script, and its path if it is a file in memory. */
export interface Script {
  readonly script: unknown;
  readonly scriptInMemory?: string;
}

const RELATIVE = /^\.\.?[\\/]/;
/** As for any main module, the extension may be left out. */
const EXTENSIONS = ['', '.js'];

/** A relative path starts from the test's working directory if the script is there, and else from the real one. */
export function locateScript(target: Target | undefined, script: unknown): Script {
  const given = textOf(script);
  if (!target?.showsSystem || given === undefined) return { script };
  const { path } = target.fileSystem;
  const isRelative = RELATIVE.test(given);
  if (!isRelative && !path.isAbsolute(given)) return { script };

  const { layers } = ModuleSpace.of(target);
  const shown = isRelative ? path.resolve(given) : layers.toShown(given);
  const file = EXTENSIONS.map((each) => shown + each).find((each) => layers.isOwn(each));
  if (file === undefined) return { script: isRelative && !layers.kindOf(shown) ? script : layers.toHost(shown) };
  // Node's own search for a main module looks only at the real disk, but this is an `import` like any other.
  const scriptInMemory = layers.realPathOf(file);
  const source = `import ${JSON.stringify(urlOfPath(layers.toHost(scriptInMemory)))};`;
  return { script: new URL(`data:text/javascript,${encodeURIComponent(source)}`), scriptInMemory };
}
