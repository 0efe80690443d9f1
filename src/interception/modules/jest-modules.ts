// Jest's `require` and `import` for modules in memory. They run in its sandbox and pass through its transforms, but
// stay out of its registries, which know a module by its path alone.
import Module from 'node:module';
import vm from 'node:vm';
import { onHost } from '../../backends/host/on-host';
import { realSystem } from '../../backends/host/real-system';
import { takers, type Target } from '../target';
import { declaredFormatOf, hasModuleSyntax, namesExportedBy, prepend } from './formats';
import type { JestParts, Transformed } from './hooks/jest-parts';
import { locate, type OwnModule, type RealModule } from './locate';
import { ModuleSpace } from './module-space';
import { fileUrlOf, requestForUrl, urlOfPath, type UrlRequest } from './module-urls';
import { locateRequired, refuseAddon } from './node-require';
import { codedError, type Style } from './request';

/** With the query of the specifier. */
type Imported = (OwnModule | RealModule) & { readonly suffix: string };

const HAS_ES_MODULES = typeof vm.SyntheticModule === 'function';

const imported = new WeakMap<ModuleSpace, Map<string, Promise<vm.Module>>>();

/** Loads what tests wrote, in the sandbox of one test file. */
export class JestModules {
  readonly #jest: JestParts;
  readonly #requireStyle: Style;
  readonly #importStyle: Style;

  constructor(jest: JestParts) {
    const extensions = jest.config.moduleFileExtensions.map((each) => `.${each}`);
    this.#jest = jest;
    this.#requireStyle = { verb: 'require', conditions: jest.requireConditions, extensions };
    this.#importStyle = { verb: 'import', conditions: jest.importConditions, extensions };
  }

  locateRequired(
    target: Target,
    specifier: string,
    importer: string,
    directories?: unknown,
  ): OwnModule | RealModule | undefined {
    return locateRequired(target, specifier, importer, this.#requireStyle, directories);
  }

  locateImported(target: Target, specifier: string, importer: string): Imported | undefined {
    const [, path = '', suffix = ''] = /^([^?]*)(.*)$/s.exec(specifier) ?? [];
    const request: UrlRequest | undefined = /^[a-z][\w-]+:/i.test(specifier)
      ? requestForUrl(specifier, importer, this.#importStyle)
      : { specifier: path, importer, style: this.#importStyle, suffix };
    const found = request && locate(target, request);
    return found && { ...found, suffix: request.suffix };
  }

  /** The test's part of `require.cache`. */
  cacheOf(target: Target): Map<string, NodeJS.Module> {
    return ModuleSpace.of(target).required;
  }

  /** For `delete require.cache[file]`. Of a real module, Jest ignores it, unless the file has been rewritten. */
  forget(target: Target, file: string): void {
    const space = ModuleSpace.of(target);
    space.required.delete(file);
    if (space.layers.isOwn(space.layers.toShown(file))) this.#loadedForAll(space)?.delete(space.layers.toHost(file));
  }

  /** For `jest.resetModules()`. */
  reset(target: Target): void {
    this.cacheOf(target).clear();
    imported.delete(ModuleSpace.of(target));
  }

  require(own: OwnModule, importer: string): unknown {
    const { space, file } = own;
    // What a process has loaded stays loaded, whatever then happens to the file.
    const cached = space.required.get(file) ?? this.#loadedForAll(space)?.get(space.layers.toHost(file));
    if (cached) return cached.exports;
    refuseAddon(file);
    if (this.#isEsModule(own)) throw requireEsmError(file);
    const path = space.layers.path.dirname(file);
    // Jest adds the other members as it runs the module.
    const module = {
      id: file,
      filename: file,
      path,
      exports: {},
      children: [],
      loaded: false,
    } as unknown as NodeJS.Module;
    space.required.set(file, module);
    try {
      const source = space.readSource(file);
      if (file.endsWith('.json')) module.exports = parseJson(source, file);
      else this.#run(module, this.#transform(file, source), space.required.get(importer) ?? require.cache[importer]);
    } catch (error) {
      space.required.delete(file);
      throw error;
    }
    module.loaded = true;
    return module.exports;
  }

  /** Jest then links it and evaluates it. */
  import(own: OwnModule, suffix: string, context: vm.Context): Promise<vm.Module> {
    const modules = imported.get(own.space) ?? new Map<string, Promise<vm.Module>>();
    const key = own.file + suffix;
    if (!modules.has(key)) {
      const module = this.#newEsModule(own, suffix, context);
      module.catch(() => modules.delete(key));
      imported.set(own.space, modules.set(key, module));
    }
    return modules.get(key)!;
  }

  /** A real module that takes one from memory as it loads, however indirectly, holds this test's content. */
  noteRequired(target: Target, specifier: string, importer: string, isOwn: boolean): void {
    const space = ModuleSpace.of(target);
    if (!isOwn && !space.hasDependents) return;
    const { required } = this.#jest.registries();
    const parent = required.get(importer);
    if (!parent || parent.loaded) return;
    try {
      if (!isOwn && !space.isDependent(required.get(Module.createRequire(importer).resolve(specifier)))) return;
    } catch {
      // It was a virtual mock.
      return;
    }
    space.addDependent(parent, () => required.delete(importer));
  }

  /** So does an ES module that is linked to one, and with it each that is being linked. */
  noteImported(target: Target, module: unknown, importer: string, isOwn: boolean): void {
    const space = ModuleSpace.of(target);
    if (!isOwn && !space.isDependent(module)) return;
    const { imported } = this.#jest.registries();
    const linking = [...(imported as Map<string, Partial<vm.Module>>)].filter(([, each]) => each.status === 'linking');
    if (!linking.some(([, each]) => each.identifier === importer)) return;
    for (const [key, each] of linking) space.addDependent(each, () => imported.delete(key));
  }

  resolveToUrl(target: Target, specifier: string, importer: string): string | undefined {
    const found = this.locateImported(target, specifier, importer);
    if (found?.space) return fileUrlOf(found, found.suffix);
    const isPath = found && realSystem().path.isAbsolute(found.specifier);
    return isPath ? urlOfPath(found.specifier) + found.suffix : undefined;
  }

  #loadedForAll(space: ModuleSpace): Map<string, NodeJS.Module> | undefined {
    return space.target === takers.process ? this.#jest.registries().required : undefined;
  }

  #run(module: NodeJS.Module, code: string, parent: NodeJS.Module | undefined): void {
    if (!module.filename.endsWith('.cjs') && hasModuleSyntax(code)) throw requireEsmError(module.filename);
    this.#jest.execute(module, prepend('', code), parent);
  }

  async #newEsModule(own: OwnModule, suffix: string, context: vm.Context): Promise<vm.Module> {
    const { space, file } = own;
    const source = space.readSource(file);
    if (file.endsWith('.json')) return synthesize(file, context, parseJson(source, file), []);
    if (!this.#isEsModule(own)) {
      const code = this.#transform(file, source);
      if (declaredFormatOf(own) === 'commonjs' || !hasModuleSyntax(code))
        return synthesize(file, context, this.require(own, ''), namesExportedBy(own, code, this.#requireStyle));
    }
    const { transformer } = this.#jest;
    const transformAsync = (): Promise<Transformed> =>
      transformer.transformSourceAsync(file, source, transformOptions(true));
    const code = transformer.shouldTransform(file) ? this.#codeOf(file, await onHost(true, transformAsync)) : source;
    return new vm.SourceTextModule(code, {
      context,
      identifier: file,
      importModuleDynamically: (specifier) => this.#jest.import(specifier, file, context),
      initializeImportMeta: (meta) => {
        const resolve = this.#jest.resolveToUrl?.bind(undefined, file);
        const dirname = space.layers.path.dirname(file);
        Object.assign(meta, { url: fileUrlOf(own, suffix), filename: file, dirname }, resolve && { resolve });
      },
    });
  }

  #transform(file: string, source: string): string {
    const { transformer } = this.#jest;
    if (!transformer.shouldTransform(file)) return source;
    return this.#codeOf(
      file,
      onHost(true, () => transformer.transformSource(file, source, transformOptions(false))),
    );
  }

  #codeOf(file: string, { code, sourceMapPath }: Transformed): string {
    if (sourceMapPath) this.#jest.sourceMaps().set(file, sourceMapPath);
    return code;
  }

  /** By Jest's rule. Without its flag, a transform may turn any module into CommonJS. */
  #isEsModule(own: OwnModule): boolean {
    const extension = own.space.layers.path.extname(own.file);
    if (!HAS_ES_MODULES) return false;
    if (extension === '.js' || extension === '.mjs') return declaredFormatOf(own) === 'module';
    return this.#jest.config.extensionsToTreatAsEsm.includes(extension);
  }
}

function transformOptions(isEsModule: boolean): object {
  return {
    instrument: false,
    supportsDynamicImport: HAS_ES_MODULES,
    supportsExportNamespaceFrom: isEsModule,
    supportsStaticESM: isEsModule,
    supportsTopLevelAwait: isEsModule,
  };
}

function parseJson(source: string, file: string): unknown {
  try {
    return JSON.parse(source);
  } catch (error) {
    throw new SyntaxError(`${file}: ${(error as Error).message}`, { cause: error });
  }
}

/** An ES module that exports a value, and some of its members. */
async function synthesize(file: string, context: vm.Context, value: unknown, names: string[]): Promise<vm.Module> {
  const module = new vm.SyntheticModule(
    ['default', ...names],
    () => {
      module.setExport('default', value);
      for (const name of names) module.setExport(name, Reflect.get(Object(value) as object, name));
    },
    { context, identifier: file },
  );
  // It imports nothing.
  await module.link(() => module);
  await module.evaluate();
  return module;
}

export function requireEsmError(file: string): Error {
  const remedy = HAS_ES_MODULES ? '' : ', and Jest then needs node --experimental-vm-modules';
  return codedError(
    'ERR_REQUIRE_ESM',
    `Must use import to load ES Module: ${file}\nUnder Jest, heapfs can load one from memory only for import${remedy}.`,
  );
}
