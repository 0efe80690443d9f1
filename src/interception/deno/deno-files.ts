// Routes the file calls on `Deno`, and gives each operation its synchronous and its asynchronous form.
import { isUrl } from '../../engine/node/arguments/file-url';
import type { Call } from '../../engine/node/forms';
import type { FsModule } from '../../engine/node/fs-module';
import { disguise } from '../mirror';
import { textOf } from '../pass-through';
import { destinationOf, nextTurn, promised, replace, withFsOf } from '../runtime-calls';
import { currentTarget, type Target } from '../target';
import { projectPathOf } from '../url-facade';
import { inDenoTerms, invalidInput } from './deno-errors';
import { MemoryFile } from './memory-file';
import { makeTemporary, openForWriting, OPERATIONS } from './operations';
import type { OpenOptions, Operation, TemporaryOptions, WriteOptions } from './operations';

/** A call that stays in memory. */
interface Work {
  readonly target: Target;
  readonly args: unknown[];
  /** For an error's message. */
  readonly context: string;
  readonly run: (fs: FsModule) => unknown;
}

/** Gives the work, or else the arguments for Deno's own function. */
type Plan = (args: unknown[]) => Work | unknown[];

export function redirectDenoFiles(deno: object): void {
  MemoryFile.inheritFrom(Reflect.get(deno, 'FsFile') as { prototype: object });
  const plans: Record<string, Plan> = {
    ...Object.fromEntries(Object.entries(OPERATIONS).map(([name, operation]) => [name, planOf(operation)])),
    makeTempDir: planOfTemporary(false),
    makeTempFile: planOfTemporary(true),
  };
  for (const [name, plan] of Object.entries(plans)) {
    const redirect = (member: string, finish: (work: Work) => unknown, start = (action: () => unknown) => action()) => {
      const original = Reflect.get(deno, member) as Call;
      const call = (args: unknown[]): unknown => {
        const work = plan(args);
        return Array.isArray(work) ? original(...work) : finish(work);
      };
      replace(
        deno,
        member,
        disguise((...args: unknown[]) => start(() => call(args)), original),
      );
    };
    redirect(`${name}Sync`, doNow);
    if (name === 'readDir') redirect(name, listLater);
    else redirect(name, name.startsWith('write') ? writeLater : doLater, promised);
  }
}

function planOf(operation: Operation): Plan {
  const { like, word, hasTwoPaths } = operation;
  const count = hasTwoPaths ? 2 : 1;
  return (given) => {
    const paths = Array.from({ length: count }, (_, index) => pathOf(given[index]));
    // Deno refuses the URL.
    if (!paths.every((path) => path !== undefined)) return given;
    const rest = given.slice(count);
    const { write, append } = (rest[0] ?? {}) as OpenOptions;
    const flags = like === 'open' ? [write || append ? 'w' : 'r'] : [];
    const { target, paths: real } = destinationOf(like, ...paths, ...flags);
    if (!target) return [...paths.map((path, index) => (path === real[index] ? given[index] : real[index])), ...rest];
    const args = [...paths, ...rest];
    const run = (fs: FsModule): unknown => {
      if (paths.some((path) => path.includes('\0'))) throw invalidInput('file name contained an unexpected NUL byte');
      return operation.run.call(target, fs, ...(args as never[]));
    };
    return { target, args, run, context: `${word} ${paths.map((path) => `'${path}'`).join(' -> ')}` };
  };
}

function planOfTemporary(isFile: boolean): Plan {
  return (args) => {
    const options = (args[0] ?? {}) as TemporaryOptions;
    const { dir = currentTarget()?.directories.temporary } = options;
    const { target, paths } = destinationOf('mkdir', dir);
    if (!target) return paths[0] === options.dir ? args : [{ ...options, dir: paths[0] }];
    const run = (fs: FsModule): string => makeTemporary(target, fs, isFile, options);
    return { target, args: [], run, context: isFile ? 'tmpfile' : 'tmpdir' };
  };
}

/** A URL such as `import.meta.url` is the host's, whatever the platform. */
function pathOf(given: unknown): string | undefined {
  return isUrl(given) ? (projectPathOf(given) ?? textOf(given)) : String(given);
}

function doNow({ target, context, run }: Work): unknown {
  return inDenoTerms(context, () => withFsOf(target, run));
}

async function doLater(work: Work): Promise<unknown> {
  await nextTurn();
  (work.args.at(-1) as { signal?: AbortSignal } | undefined)?.signal?.throwIfAborted();
  return doNow(work);
}

/** The asynchronous forms of `writeFile` and `writeTextFile` also take a stream. */
async function writeLater(work: Work): Promise<unknown> {
  const [path, data, options] = work.args as [string, unknown, (WriteOptions & { signal?: AbortSignal })?];
  if (!(data instanceof ReadableStream)) return doLater(work);
  const descriptor = (await doLater({ ...work, run: (fs) => openForWriting(fs, path, options) })) as number;
  const file = new MemoryFile(work.target.fileSystem.fs, descriptor, options?.append ?? false);
  const encoder = new TextEncoder();
  const toBytes = new TransformStream<string | Uint8Array, Uint8Array>({
    transform: (chunk, controller) => controller.enqueue(typeof chunk === 'string' ? encoder.encode(chunk) : chunk),
  });
  return data.pipeThrough(toBytes).pipeTo(file.writable, options?.signal && { signal: options.signal });
}

/** `Deno.readDir` reads the directory anew for each loop over it. */
function listLater(work: Work): AsyncIterable<unknown> {
  return {
    async *[Symbol.asyncIterator]() {
      yield* (await doLater(work)) as Iterable<unknown>;
    },
  };
}
