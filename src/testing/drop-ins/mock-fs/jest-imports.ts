import vm from 'node:vm';
import { stackFrames } from '../../../interception/callers';
import type { JestSandbox } from '../../../interception/jest-loader';
import { findRuntime } from '../../../interception/modules/hooks/jest-hooks';
import { partsOf } from '../../../interception/modules/hooks/jest-parts';
import { isThenable } from '../../fixture/current-run';

const SPECIFIERS = ['fs', 'node:fs', 'fs/promises', 'node:fs/promises'];

/**
 * Jest copies the functions of `node:fs` for `import` as it links a test file, before any import has run.
 * @returns A function that gives those copies the replacements. It is for after the linking.
 */
export function jestImportsUpdater(jest: JestSandbox, replacements: ReadonlyMap<unknown, unknown>): () => void {
  const files = 'SyntheticModule' in vm ? stackFrames(Infinity).map((frame) => frame.getFileName() ?? '') : [];
  const runtimeFile = files.find((file) => /[\\/]jest-runtime[\\/]build[\\/]index\.js$/.test(file));
  const runtime = runtimeFile === undefined ? undefined : findRuntime(runtimeFile, jest.requireActual);
  const parts = runtime && partsOf(runtime);

  const update = (found: unknown): void => {
    // Jest 29 keeps a promise of the module.
    if (isThenable(found)) return void found.then(update, () => {});
    const module = found as vm.SyntheticModule | undefined;
    if (module?.status !== 'evaluated') return;
    for (const [name, value] of Object.entries(module.namespace))
      if (replacements.has(value)) module.setExport(name, replacements.get(value));
  };
  return () => SPECIFIERS.forEach((specifier) => update(parts?.registries().imported.get(specifier)));
}
