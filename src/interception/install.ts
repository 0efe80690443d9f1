import { isOnHost } from '../backends/host/on-host';
import { realSystem } from '../backends/host/real-system';
import type { FsModule } from '../engine/node/fs-module';
import { isOwnFile, locateOwnFiles, tellOutsiders, tellPackagesOfTests } from './callers';
import { patchChildProcesses, watchKeptFunctions } from './children/patch-children';
import { patchNatives } from './children/patch-natives';
import { patchErrorNames } from './error-facades';
import { announceRequest, facadeFor, facadeNameOf, newFsFacade } from './facades';
import { isOutsideSandbox, redirectJestLoader, type JestSandbox } from './jest-loader';
import { forgetPackagesOfTools, loadOnHost, redirectNodeLoader } from './node-loader';
import { enterSandbox } from './patches';
import { bindProcessListeners } from './process-listeners';
import { installProcessView } from './process-view';
import { addProject } from './project-paths';
import { installSecondLine } from './second-line';
import { installTripwire } from './tripwire';
import { patchForWindows } from './windows/patch-windows';
import { patchWorkers } from './workers/patch-workers';

/** Where interception is installed. */
export interface Installation {
  /** The directory of the entries. */
  readonly home: string;
  /** Under Jest, which has a loader of its own. */
  readonly jest?: JestSandbox | undefined;
  /** Whether to do without the facades, for what is loaded too late to hand them out. */
  readonly isLate?: boolean;
  /** In Bun, whose loader is not Node's: makes it hand out the facades. */
  readonly redirectLoader?: () => void;
}

const INSTALLED_AT = Symbol.for('heapfs.installedAt');

let isInstalled = false;
let hasFacades = false;
let needsSecondLine = false;
let hasSecondLine = false;
let isArmed = false;
let failure: { readonly error: unknown } | undefined;

/** Routes Node's modules to whatever target is current. While there is none, programs see no difference. */
export function install(installation: Installation): void {
  // A runner may load the entry again after it threw, and must not go on with half of the interception.
  if (failure) throw failure.error;
  try {
    installMissingParts(installation);
  } catch (error) {
    failure = { error };
    throw error;
  }
}

function installMissingParts({ home, jest, isLate = false, redirectLoader }: Installation): void {
  const { cwd, path } = realSystem();
  const isFirst = !isInstalled;
  if (isFirst) {
    isInstalled = true;
    // Jest's own packages share the real modules with the sandbox, and nothing on the stack need show that they are Jest's.
    const early = jest && new Set(Object.keys(jest.loaded));
    if (early && !isLate) tellPackagesOfTests((file) => file !== undefined && early.has(file));
    if (jest) enterSandbox(jest.hasEnded);
    if (jest) tellOutsiders((file) => isOutsideSandbox(jest, file));
    Reflect.set(globalThis, INSTALLED_AT, path.dirname(path.dirname(home)));
    locateOwnFiles(path.dirname(home) + path.sep);
    addProject(cwd());
    addProject(home);
    installProcessView();
    bindProcessListeners();
    patchChildProcesses();
    patchNatives();
    patchForWindows();
    patchErrorNames();
    patchWorkers(home);
    if (!jest && !redirectLoader) loadOnHost();
    needsSecondLine = !early || [...early].some((file) => !isOwnFile(file));
  }
  // Under Jest, all that is loaded from now on gets the facades, so the second line is only for what came before.
  if (!jest || isLate) addSecondLine();
  if (!hasFacades && !isLate) {
    hasFacades = true;
    installGetBuiltinModule();
    if (jest) redirectJestLoader(jest);
    else if (redirectLoader) redirectLoader();
    else redirectNodeLoader(home);
  }
  // This comes last, since a tool such as nyc loads more packages whenever heapfs loads a part of itself.
  if (!jest && isFirst) forgetPackagesOfTools();
}

/** Adds the guards that matter only once there is a target. Call it before the first one. */
export function arm(): void {
  if (isArmed) return;
  isArmed = true;
  if (needsSecondLine) addSecondLine();
  installTripwire();
  watchKeptFunctions();
}

/** The directory of another copy of heapfs, if that is the one that intercepts. */
export function otherCopy(): string | undefined {
  return isInstalled ? undefined : (Reflect.get(globalThis, INSTALLED_AT) as string | undefined);
}

function addSecondLine(): void {
  if (hasSecondLine) return;
  hasSecondLine = true;
  let facade: FsModule | undefined;
  installSecondLine(() => (facade ??= newFsFacade()));
  // For `import { cwd } from 'node:process'`, and for what imported names from the real `fs`.
  realSystem().modules.Module.syncBuiltinESMExports();
}

function installGetBuiltinModule(): void {
  if (typeof process.getBuiltinModule !== 'function') return;
  const original: (id: string) => object | undefined = process.getBuiltinModule.bind(process);
  Reflect.set(process, 'getBuiltinModule', (id: string) => {
    const name = facadeNameOf(id);
    if (name !== undefined && !isOnHost()) return facadeFor(name);
    if (typeof id === 'string') announceRequest(id);
    return original(id);
  });
}
