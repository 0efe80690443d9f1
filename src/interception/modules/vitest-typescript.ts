// Vitest's server compiles TypeScript, and cannot see a worker's memory. So the worker calls Vite's compiler itself.
import { onHost } from '../../backends/host/on-host';
import { realSystem } from '../../backends/host/real-system';
import type { Style } from './request';

interface Esbuild {
  transformSync(source: string, options: object): { code: string };
}

interface Oxc {
  transformSync(file: string, source: string, options: object): { code: string; errors: { message: string }[] };
}

/** Those that Vite tries. */
const EXTENSIONS = ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json'];

export function lenientStyle(conditions: readonly string[] = ['node', 'import']): Style {
  return { verb: 'import', conditions, extensions: EXTENSIONS, findsSources: true };
}

export function transpileForVitest(source: string, file: string): string {
  return onHost(true, () => {
    const { createRequire } = realSystem().modules.Module;
    const ofVitest = createRequire(createRequire(__filename).resolve('vitest/package.json'));
    const ofVite = createRequire(ofVitest.resolve('vite/package.json'));
    const { dependencies } = ofVite('./package.json') as { dependencies: object };
    if (!('rolldown' in dependencies)) {
      const loader = file.endsWith('x') ? 'tsx' : 'ts';
      return (ofVite('esbuild') as Esbuild).transformSync(source, { loader, sourcefile: file }).code;
    }
    const { code, errors } = (ofVite('rolldown/utils') as Oxc).transformSync(file, source, { tsconfig: false });
    if (errors[0]) throw new SyntaxError(`${file}: ${errors[0].message}`);
    return code;
  });
}
