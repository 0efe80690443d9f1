// Jest has no public way to load a module that is not on the disk. This names the private parts of its runtime, which
// was one class until it was split during Jest 30.
import type vm from 'node:vm';

/** An object of Jest's, and the name of one of its methods. */
export type Method = readonly [holder: object, name: string];

export interface Transformed {
  readonly code: string;
  readonly sourceMapPath?: string | null;
}

interface Transformer {
  shouldTransform(file: string): boolean;
  transformSource(file: string, source: string, options: object): Transformed;
  transformSourceAsync(file: string, source: string, options: object): Promise<Transformed>;
}

/** The same for each version. */
export interface JestParts {
  readonly config: { readonly moduleFileExtensions: string[]; readonly extensionsToTreatAsEsm: string[] };
  readonly requireConditions: string[];
  readonly importConditions: string[];
  readonly transformer: Transformer;
  /** All test files of the worker share it. */
  readonly resolver: object;
  readonly methods: {
    /** Makes a module's `require`. */
    readonly makeRequire: Method;
    readonly requireResolve: Method;
    /** Each gives the code of a real file. */
    readonly transform: Method;
    readonly transformAsync: Method;
    readonly resolveImport: Method;
    readonly resolveImportAtOnce?: Method | undefined;
    readonly importMetaResolve?: Method | undefined;
  };
  /** The real modules that are loaded, by path or URL. */
  readonly registries: () => { readonly required: Map<string, NodeJS.Module>; readonly imported: Map<string, object> };
  /** The file of each module's source map. */
  readonly sourceMaps: () => Map<string, string>;
  /** Runs transformed code as a CommonJS module. */
  execute(module: NodeJS.Module, code: string, parent: NodeJS.Module | undefined): void;
  import(specifier: string, importer: string, context: vm.Context): Promise<vm.Module>;
  readonly resolveToUrl?: ((importer: string, specifier: string) => string) | undefined;
}

type Execute = (module: object, options: undefined, registry: object, importer: string, specifier: string) => void;

interface EsmLoader {
  resolveModule(specifier: string, importer: string, context: vm.Context): Promise<vm.Module>;
  linkAndEvaluateModule(module: vm.Module): Promise<vm.Module>;
  resolveForImportMeta?(importer: string, specifier: string): string;
}

interface Conditions {
  readonly cjsConditions: string[];
  readonly esmConditions: string[];
}

/** Either layout. */
export interface JestRuntime extends EsmLoader, Conditions {
  readonly _config: JestParts['config'];
  readonly _scriptTransformer: Transformer;
  readonly _moduleRegistry: Map<string, NodeJS.Module>;
  readonly _esmoduleRegistry: Map<string, object>;
  readonly registries?: { moduleRegistry: Map<string, NodeJS.Module>; esModuleRegistry: Map<string, object> };
  getSourceMaps(): Map<string, string>;
  readonly _execModule?: Execute;
  readonly _resolver: object;
  readonly _resolution?: Conditions & { readonly resolver: object };
  readonly executor?: { readonly exec: Execute };
  readonly esmLoader?: EsmLoader;
  readonly requireBuilder?: object;
  readonly transformCache?: { readonly scriptTransformer: Transformer };
}

/** Nothing for a layout that is not known. */
export function partsOf(runtime: JestRuntime): JestParts | undefined {
  const { executor, requireBuilder, transformCache, esmLoader = runtime, _resolution: conditions = runtime } = runtime;
  const execute = executor ? executor.exec?.bind(executor) : runtime._execModule?.bind(runtime);
  const transform: Method = transformCache ? [transformCache, 'transform'] : [runtime, 'transformFile'];
  const ifThere = (method: Method): Method | undefined => (method[1] in method[0] ? method : undefined);
  const needed: Record<'makeRequire' | 'requireResolve' | 'resolveImport', Method> = {
    makeRequire: requireBuilder ? [requireBuilder, 'for'] : [runtime, '_createRequireImplementation'],
    requireResolve: requireBuilder ? [requireBuilder, 'resolve'] : [runtime, '_requireResolve'],
    resolveImport: [esmLoader, 'resolveModule'],
  };
  if (!execute || ![transform, ...Object.values(needed)].every(ifThere)) return undefined;
  return {
    config: runtime._config,
    requireConditions: conditions.cjsConditions,
    importConditions: conditions.esmConditions,
    transformer: transformCache?.scriptTransformer ?? runtime._scriptTransformer,
    resolver: runtime._resolution?.resolver ?? runtime._resolver,
    methods: {
      ...needed,
      transform,
      transformAsync: [transform[0], `${transform[1]}Async`],
      resolveImportAtOnce: ifThere([esmLoader, 'resolveSpecifierForSyncGraph']),
      importMetaResolve: ifThere([esmLoader, 'resolveForImportMeta']),
    },
    registries: () => ({
      required: runtime.registries?.moduleRegistry ?? runtime._moduleRegistry,
      imported: runtime.registries?.esModuleRegistry ?? runtime._esmoduleRegistry,
    }),
    sourceMaps: () => runtime.getSourceMaps(),
    execute(module, code, parent) {
      const usual: unknown = Reflect.get(...transform);
      const restore = (): boolean => Reflect.set(...transform, usual);
      // Jest asks for the code once, before it runs any.
      Reflect.set(...transform, () => (restore(), code));
      try {
        execute(module, undefined, { get: () => parent }, parent?.filename ?? '', module.filename);
      } finally {
        restore();
      }
    },
    import: async (...args) => esmLoader.linkAndEvaluateModule(await esmLoader.resolveModule(...args)),
    resolveToUrl: esmLoader.resolveForImportMeta && ((...args) => esmLoader.resolveForImportMeta!(...args)),
  };
}
