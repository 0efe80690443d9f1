// Decides who loads a module. Only what the test wrote comes from memory, and all else is left to the usual loader.
import { realSystem } from '../../backends/host/real-system';
import { quote } from '../../engine/errors/illegal-argument';
import { callSiteLines } from '../callers';
import { CAN_FOLLOW, reportEscape } from '../escapes';
import { directoryOfTests } from '../project-paths';
import type { Target } from '../target';
import type { Entries, Layers } from './layers';
import { isLibraryInUse } from './libraries';
import { ModuleSpace } from './module-space';
import { codedError, isRelative, notFound, packageNameOf, type Request } from './request';
import { resolveIn } from './resolver';

/** A module that the test wrote. */
export interface OwnModule {
  readonly space: ModuleSpace;
  readonly file: string;
}

/** What to ask the usual loader for in place of the request. The paths are the host's. */
export interface RealModule {
  readonly space?: undefined;
  readonly specifier: string;
  readonly importer: string;
}

const REMEDY = CAN_FOLLOW
  ? "To load it from memory, add follow: ['modules'] to the options of the file system."
  : 'This runtime loads modules only from the real disk, so list the path in passThrough.';

/**
 * Without `follow`, it only tells what the test may not expect.
 * @returns Nothing if the usual loader should take the request as it is.
 */
export function locate(target: Target, request: Request): OwnModule | RealModule | undefined {
  if (isLibraryInUse() || !target.fileSystem.isOpen()) return undefined;
  const space = ModuleSpace.of(target);
  const search = new Search(space.layers, request);
  if (!target.reach.follow.includes('modules')) return void explain(target, search);
  if (!search.concernsMemory()) return search.forOwnImporter();
  const file = search.inLayers();
  if (file !== undefined && space.layers.isOwn(file)) return { space, file };
  return search.forRealFile(file);
}

function explain(target: Target, search: Search): void {
  if (!search.concernsMemory()) return;
  const { layers, request } = search;
  const file = unlessItFails(() => search.inLayers());
  if (file !== undefined && !layers.isOwn(file)) return;
  const real = search.onRealDisk();
  const call = `${request.style.verb}(${quote(request.path ?? request.specifier)})`;
  if (real !== undefined && (file !== undefined || layers.decides(real))) {
    const cause = file === undefined ? `The test has removed ${real}.` : `The test has its own ${file}.`;
    reportEscape(target, { kind: 'module', call, advice: `${cause} ${REMEDY}` });
  } else if (file !== undefined) {
    const cause = `heapfs: ${call} looked on the real disk, and ${file} is only in the test’s files.`;
    target.note([`${cause} ${REMEDY}`, ...callSiteLines()].join('\n'));
  }
}

/** The search for one module. */
class Search {
  readonly #importer: string;
  readonly #directory: string;
  /** Nothing for a package. */
  readonly #path: string | undefined;

  constructor(
    readonly layers: Layers,
    readonly request: Request,
  ) {
    const { path } = layers;
    const { specifier } = request;
    this.#importer = layers.toShown(request.importer);
    this.#directory = path.dirname(this.#importer);
    if (request.path !== undefined) this.#path = layers.toShown(request.path);
    else if (isRelative(specifier)) this.#path = path.resolve(this.#directory, specifier);
    else if (path.isAbsolute(specifier) || realSystem().path.isAbsolute(specifier))
      this.#path = path.resolve(layers.toShown(specifier));
    const source = request.style.findsSources ? this.#path?.replace(/\.([cm]?)js(x?)$/, '.$1ts$2') : undefined;
    if (source !== undefined && layers.decides(source) && !layers.kindOf(this.#path!)) this.#path = source;
  }

  /** Whether memory could change the answer. Every module that a test loads pays for this, so it needs no resolver. */
  concernsMemory(): boolean {
    const { layers, request } = this;
    const { specifier, style } = request;
    const { sep } = layers.path;
    const holdsVariant = (path: string): boolean =>
      !style.isExact && style.extensions.some((each) => layers.decides(path + each));
    if (this.#path !== undefined) {
      const path = this.#path;
      const namesFile =
        style.extensions.some((each) => path.endsWith(each)) && !layers.mayDecide(layers.path.dirname(path));
      return layers.decides(path) || (!namesFile && holdsVariant(path));
    }
    const holds = (path: string): boolean =>
      layers.decides(path) || (layers.mayDecide(layers.path.dirname(path)) && holdsVariant(path));
    const name = packageNameOf(specifier);
    for (const directory of layers.upFrom(this.#directory)) {
      if (directory.endsWith(`${sep}node_modules`)) continue;
      const inside = directory.endsWith(sep) ? directory : directory + sep;
      if (holds(`${inside}node_modules${sep}${name.replace('/', sep)}`)) return true;
      const manifest = `${inside}package.json`;
      if (!layers.decides(manifest)) continue;
      if (specifier.startsWith('#') || unlessItFails(() => layers.readManifest(manifest).name) === name) return true;
    }
    // A package reaches its own files by `imports` and by its name. Those in node_modules seldom use their name.
    if (!specifier.startsWith('#') && this.#directory.includes('node_modules')) return false;
    const manifest = layers.manifestFor(this.#directory);
    if (manifest === undefined || !layers.mayDecideBelow(layers.path.dirname(manifest))) return false;
    return specifier.startsWith('#') || unlessItFails(() => layers.readManifest(manifest).name) === name;
  }

  /** The file that the test's files, over the real ones, lead to. */
  inLayers(): string | undefined {
    const file = this.#resolve(this.layers);
    return file && this.layers.realPathOf(file);
  }

  onRealDisk(): string | undefined {
    return unlessItFails(() => this.#resolve(this.layers.real));
  }

  /** For a request that memory has led to a real file, or to none. */
  forRealFile(file: string | undefined): RealModule | undefined {
    const { layers, request } = this;
    const isOrdinary = this.#hasHostPaths() && !layers.isOwn(this.#importer);
    // The usual loader may know more, such as a mock or an alias, so it gets the request wherever it would agree.
    if (isOrdinary && file === this.onRealDisk()) return undefined;
    if (file === undefined) throw notFound({ ...request, importer: this.#importer });
    return { specifier: layers.toHost(file), importer: layers.toHost(this.#importer) };
  }

  /** For a request that memory has no part in. A module that the test wrote can use the project's files and packages. */
  forOwnImporter(): RealModule | undefined {
    const { layers, request } = this;
    const isOwn = layers.mayDecide(this.#importer) && layers.isOwn(this.#importer);
    if (!isOwn && this.#hasHostPaths()) return undefined;
    const importer = layers.toHost(this.#importer);
    if (this.#path !== undefined) {
      const file = isOwn && isRelative(request.specifier) ? this.inLayers() : this.onRealDisk();
      // The usual loader's error would have the host's path.
      if (file === undefined) throw notFound({ ...request, importer: this.#importer });
      return { specifier: layers.toHost(this.#path), importer };
    }
    const name = packageNameOf(request.specifier);
    const home = directoryOfTests();
    const isOfProject =
      isOwn && !this.#offers(layers, this.#directory, name) && this.#offers(layers.real, layers.toShown(home), name);
    return {
      specifier: request.specifier,
      importer: isOfProject ? realSystem().path.join(home, 'index.js') : importer,
    };
  }

  #hasHostPaths(): boolean {
    const { importer, specifier, path = specifier } = this.request;
    const isOfHost = (each: string): boolean => this.layers.toHost(this.layers.toShown(each)) === each;
    if (this.layers.path.sep === realSystem().path.sep) return true;
    return isOfHost(importer) && (!this.layers.path.isAbsolute(path) || isOfHost(realSystem().path.resolve(path)));
  }

  /** Whether the modules of a directory can import a package. */
  #offers(entries: Entries, directory: string, name: string): boolean {
    const { layers } = this;
    for (const each of layers.upFrom(directory)) {
      if (entries.kindOf(layers.path.join(each, 'node_modules', name))) return true;
    }
    return layers.readManifest(layers.manifestFor(directory)).name === name;
  }

  #resolve(entries: Entries): string | undefined {
    const { specifier, style, importer } = this.request;
    const path = this.#path;
    if (path === undefined) return resolveIn(entries, this.#directory, specifier, style);
    const kind = entries.kindOf(path);
    if (style.isExact && kind === 'directory') {
      const message = `Directory import '${path}' is not supported resolving ES modules imported from ${importer}`;
      throw codedError('ERR_UNSUPPORTED_DIR_IMPORT', message);
    }
    const asksForDirectory = /(?:^|[\\/])\.{0,2}$/.test(specifier);
    if (kind === 'file' && !asksForDirectory) return path;
    return style.isExact ? undefined : resolveIn(entries, this.#directory, asksForDirectory ? `${path}/` : path, style);
  }
}

function unlessItFails<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
