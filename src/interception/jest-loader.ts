// Jest answers a `require` or an `import` of a built-in module by asking Node for it. Handing out the facades there, and
// not as mocks, leaves `jest.mock`, `jest.unmock` and `__mocks__` their usual meaning.
import { nodeRequire, realSystem } from '../backends/host/real-system';
import { quote } from '../engine/errors/illegal-argument';
import type { FsModule } from '../engine/node/fs-module';
import { isOwnFile, stackFrames } from './callers';
import { reportEscape } from './escapes';
import { announceRequest, facadeFor, facadeNameOf, newFsFacade } from './facades';
import { hookJest, JEST_HOOK } from './modules/hooks/jest-hooks';
import type { CommonJsLoader } from './node-loader';
import { patch, patchesApply } from './patches';
import { changesDisk, routeCall } from './real-disk';
import type { Target } from './target';

/** What heapfs needs of the sandbox in which Jest runs one test file. */
export interface JestSandbox {
  /** `jest.requireActual`. */
  readonly requireActual: (specifier: string) => unknown;
  /** `require.cache`. */
  readonly loaded: object;
  readonly hasEnded: () => boolean;
}

/** More than Jest has between a module's `require` and Node's. */
const FRAME_LIMIT = 32;

let actualFs: FsModule | undefined;

/** Whether Node itself, and not Jest, has loaded a file. Only Node gives an ES module's frames a URL. */
export function isOutsideSandbox({ loaded }: JestSandbox, file: string): boolean {
  const { cache } = nodeRequire();
  return file.startsWith('file:') || (file in cache && !(file in loaded));
}

export function redirectJestLoader({ requireActual }: JestSandbox): void {
  /** The line of Jest that asks on behalf of the sandbox. Its other lines ask for Jest itself. */
  let door: { readonly file: string; readonly place: string } | undefined;

  patch<CommonJsLoader['_load']>(
    realSystem().modules.Module,
    '_load',
    (load) =>
      function (request, parent, ...rest) {
        const file = parent?.filename ?? '';
        if (!patchesApply() || (door && file !== door.file)) return load.call(this, request, parent, ...rest);
        const name = facadeNameOf(request);
        if (name === undefined) {
          announceRequest(request);
          return load.call(this, request, parent, ...rest);
        }
        const frames = stackFrames(FRAME_LIMIT).filter((frame) => frame.getFunctionName() !== JEST_HOOK);
        const first = frames.findIndex((frame) => frame.getFileName() === file);
        const place = `${frames[first]?.getLineNumber()}:${frames[first]?.getColumnNumber()}`;
        door ??= { file, place };
        const substitute = place === door.place ? substituteFor(name, file, frames.slice(first)) : undefined;
        return substitute ?? load.call(this, request, parent, ...rest);
      },
  );
  requireActual('path');
  if (door) hookJest(door.file, requireActual);
}

/** @param frames From Jest's own, whose file is `runtime`, to those of the module that asks. */
function substituteFor(name: string, runtime: string, frames: NodeJS.CallSite[]): object | undefined {
  const end = frames.findIndex((frame) => frame.getFileName() !== runtime);
  const steps = frames.slice(0, end === -1 ? undefined : end).map((frame) => frame.getFunctionName());
  // An automatic mock is made from the real module, since it would leave out the getters of a facade.
  const isForJest = steps.includes('requireInternalModule') || steps.includes('_generateMock');
  if (isForJest || isOwnFile(frames[end]?.getFileName() ?? '')) return undefined;
  if (!steps.includes('requireActual')) return facadeFor(name);
  if (!name.startsWith('fs')) return undefined;
  actualFs ??= newFsFacade(routeActual);
  return name === 'fs' ? actualFs : actualFs.promises;
}

/** Tests use `jest.requireActual('fs')` both to build a partial mock and to read a real file. This serves both. */
function routeActual(name: string, args: unknown[]): Target | undefined {
  const target = routeCall(name, args);
  const [path] = args;
  if (target === undefined || target.reach.overlay || typeof path !== 'string' || changesDisk(name, args))
    return target;
  if (target.fileSystem.fs.existsSync(path) || !realSystem().fs.existsSync(path)) return target;
  reportEscape(target, {
    kind: 'requireActual',
    call: `jest.requireActual('fs').${name}(${quote(path)})`,
    advice:
      'Only the real disk has that path. To read it on purpose, mount it, or use withFileSystem({ intercept: false }, action).',
  });
  return undefined;
}
