// Gives real modules the Windows paths of their files, where the whole real disk shows as a drive.
import { realSystem } from '../../backends/host/real-system';
import { isOwnFile, stackFrames, TOOL_FILE } from '../callers';
import { fromProjectDrive, toProjectDrive } from '../project-paths';
import type { Compile } from '../required-es-modules';
import { adjustMeta, hasModuleSyntax, withPaths } from './formats';
import { pathOfUrl, urlOfPath } from './module-urls';

/** Tools and heapfs keep the host's paths, and a module in memory has Windows's already. */
function isShownOnDrive(file: string): boolean {
  return file.startsWith('/') && !isOwnFile(file) && !TOOL_FILE.test(file);
}

/** What `import.meta` says of a real file. */
export function metaOnDrive(file: string): { url: string; filename: string; dirname: string } | undefined {
  if (!isShownOnDrive(file)) return undefined;
  const filename = toProjectDrive(file);
  return { url: urlOfPath(filename), filename, dirname: realSystem().path.win32.dirname(filename) };
}

/** The source of a real module, changed so that it sees its paths on the drive. */
export function sourceOnDrive(source: string, file: string): string {
  const meta = /__(?:dir|file)name|meta/.test(source) && !file.endsWith('.json') ? metaOnDrive(file) : undefined;
  if (!meta) return source;
  const { filename, dirname } = meta;
  if (!hasModuleSyntax(source)) return withPaths(source, filename, dirname);
  return adjustMeta(
    source,
    String.raw`(meta) => {
      const { url, resolve } = meta;
      const onDrive = (each) => each.replace(/^file:\/\/\/(?![a-z]:)/i, 'file:///${filename.slice(0, 2)}/');
      Object.assign(meta, ${JSON.stringify({ filename, dirname })}, { url: onDrive(url) });
      if (resolve) meta.resolve = (...args) => onDrive(resolve(...args));
    }`,
  );
}

/** The source of a real ES module, for Node's `load` hooks. Nothing if it needs no change. */
export function importedSourceOnDrive(url: string): string | undefined {
  if (!/^file:[^?#]*\.m?[jt]sx?(?:$|[?#])/.test(url)) return undefined;
  const file = pathOfUrl(url);
  const { fs } = realSystem();
  const source = isShownOnDrive(file) && fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
  return source.includes('meta') && hasModuleSyntax(source) ? sourceOnDrive(source, file) : undefined;
}

/** Lets `require.cache` take what `require.resolve` gives. */
export function cacheOnDrive(cache: NodeJS.Dict<NodeJS.Module>): NodeJS.Dict<NodeJS.Module> {
  const real = (key: string | symbol): string | symbol => (typeof key === 'string' ? fromProjectDrive(key) : key);
  return new Proxy(cache, {
    get: (_, key): unknown => Reflect.get(cache, real(key)),
    set: (_, key, value) => Reflect.set(cache, real(key), value),
    has: (_, key) => Reflect.has(cache, real(key)),
    deleteProperty: (_, key) => Reflect.deleteProperty(cache, real(key)),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(cache, real(key), descriptor),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(cache, real(key)),
  });
}

/** What `require.resolve` gives for a file. Node's `import` calls it too, to read a module's exports. */
export function resolvedOnDrive(file: string): string {
  const isForImport = stackFrames(12).some((frame) => frame.getFunctionName() === 'cjsPreparseModuleExports');
  return isForImport ? file : toProjectDrive(file);
}

export function moveNodeToDrive(): void {
  const loader = realSystem().modules.Module as unknown as {
    _cache: NodeJS.Dict<NodeJS.Module>;
    readonly prototype: { _compile: Compile };
  };
  const { _compile: compile } = loader.prototype;
  loader._cache = cacheOnDrive(loader._cache);
  loader.prototype._compile = function (source, file, format) {
    const needsNothing = format?.startsWith('module') && !hasModuleSyntax(source);
    return compile.call(this, needsNothing ? source : sourceOnDrive(source, file), file, format);
  };
  // A script compares this with its own path, to tell whether it is the program.
  const [, script] = process.argv;
  if (script !== undefined && isShownOnDrive(script)) process.argv[1] = toProjectDrive(script);
}
