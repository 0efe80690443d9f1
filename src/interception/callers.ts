// Tells a test's calls from those of the tools around it, by the stack. Only a call that missed the facades pays for it.

/**
 * The packages of runners, loaders and coverage tools that use files for themselves. They keep Node's real modules.
 * Those of their parts that call a test's code, or stand in for a function as a spy does, are left out.
 */
const TOOLS = [
  'jest-(?:runtime|runner|resolve|haste-map|snapshot|message-util|util|worker)/',
  '@jest/(?:core|transform|reporters|snapshot-utils)/',
  'vitest/(?!dist/module-evaluator)',
  'vite-node/(?!dist/client)',
  'vite/dist/node/module-runner',
  '@vitest/(?!spy/|runner/|expect/)',
  'mocha/',
  'ava/',
  '(?:tap|@tapjs|nyc|c8)/',
  '(?:ts-node|tsx|@swc-node|@babel/register|(?:@cspotcode/)?source-map-support)/',
];

/** Matches the path or URL of a tool's file. A package that is installed inside a tool is not the tool. */
export const TOOL_FILE = new RegExp(
  `/node_modules/(?:${TOOLS.join('|')})(?!.*/node_modules/)`.replaceAll('/', '[\\\\/]'),
);

/** Where these runners call a test's function. */
const CALLS_A_TEST = /[\\/](?:jest-circus[\\/]|mocha[\\/]lib[\\/]runnable\.|ava[\\/]lib[\\/]test\.)/;
const PACKAGE_FILE = /[\\/]node_modules[\\/]/;
/** The parts of Node that use files for themselves. The others, such as timers, only pass a call on. */
const NODE_USES_FILES =
  /^node:(?:assert|internal\/(?:assert|errors|http2|inspector|modules|repl|source_map|test_runner))/;
const NODE_FS = /^node:(?:fs|internal\/fs\/)/;
const EVALUATES = /^node:internal\/modules\/(?!customization_hooks)/;
const USUALLY_ENOUGH = 12;

/** `package` means that only packages are on the stack, so it does not tell for whom they work. */
export type Caller = 'project' | 'package' | 'tool';

let ownDirectory: string | undefined;
let isOfTests: (file: string | undefined) => boolean = () => true;
let isOutsider: ((file: string) => boolean) | undefined;

/** Says where the files of heapfs are. The path ends with a separator. */
export function locateOwnFiles(directory: string): void {
  ownDirectory = directory;
}

/** Under Jest, says which files run outside the sandbox, as a project's own reporter or transformer does. */
export function tellOutsiders(test: (file: string) => boolean): void {
  isOutsider = test;
}

/** When only packages are on the stack, `test` says whether the nearest file works for the tests. By default it does. */
export function tellPackagesOfTests(test: (file: string | undefined) => boolean): void {
  isOfTests = test;
}

export function isOwnFile(file: string): boolean {
  return ownDirectory !== undefined && file.startsWith(ownDirectory);
}

/** The innermost frames, from the function that calls this. */
export function stackFrames(limit: number): NodeJS.CallSite[] {
  const { stackTraceLimit } = Error;
  const prepareStackTrace: unknown = Reflect.get(Error, 'prepareStackTrace');
  const trace: { stack?: unknown } = {};
  try {
    Error.prepareStackTrace = (_error, frames) => frames;
    Error.stackTraceLimit = limit;
    Error.captureStackTrace(trace, stackFrames);
    // It is text while another stack is being prepared.
    return Array.isArray(trace.stack) ? (trace.stack as NodeJS.CallSite[]) : [];
  } finally {
    Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  }
}

/** Who made the call that heapfs is now handling. */
export interface FoundCaller {
  readonly caller: Caller;
  /** The nearest file that is neither Node's nor that of heapfs. */
  readonly file: string | undefined;
  /** Whether the call came through one of Node's own functions of `fs`. */
  readonly isThroughFs: boolean;
}

export function findCaller(): FoundCaller {
  for (let limit = USUALLY_ENOUGH; ; limit = Infinity) {
    const frames = stackFrames(limit);
    // Only what formats stacks, by reading source maps, runs while there are no frames to be had.
    if (frames.length === 0) return { caller: 'tool', file: undefined, isThroughFs: false };
    let file: string | undefined;
    let isThroughFs = false;
    for (const frame of frames) {
      // What awaits a call of Node's made an earlier call, which was judged then.
      if (file === undefined && frame.isAsync()) return { caller: 'package', file, isThroughFs };
      const next = frame.getFileName() ?? '';
      const caller = next === '' ? undefined : judge(next, file !== undefined, isThroughFs);
      if (file === undefined && NODE_FS.test(next)) isThroughFs = true;
      if (next !== '' && !next.startsWith('node:') && !isOwnFile(next)) file ??= next;
      if (caller) return { caller, file, isThroughFs };
    }
    if (frames.length < limit) return { caller: 'package', file, isThroughFs };
  }
}

export function isTestsCall({ caller, file }: FoundCaller): boolean {
  return caller === 'project' || (caller === 'package' && isOfTests(file));
}

/** What one frame settles, if anything. */
function judge(file: string, isPastPackage: boolean, isPastFs: boolean): Caller | undefined {
  // Below a package, heapfs is what started the test. Right below Node's `fs`, it wants the real disk itself.
  if (isOwnFile(file)) return isPastPackage ? 'project' : isPastFs ? 'tool' : undefined;
  if (file.startsWith('node:')) {
    if (isPastPackage) return EVALUATES.test(file) ? 'package' : undefined;
    return NODE_USES_FILES.test(file) ? 'tool' : undefined;
  }
  if (!PACKAGE_FILE.test(file)) return isOutsider?.(file) ? 'tool' : 'project';
  if (CALLS_A_TEST.test(file)) return 'package';
  return TOOL_FILE.test(file) ? 'tool' : undefined;
}

/** Where the current call comes from, as lines of a stack trace: the nearest package, if any, and the project's code. */
export function callSiteLines(): string[] {
  const lines = stackFrames(Infinity)
    .filter((frame) => /^(?!node:|\[native)./.test(frame.getFileName() ?? '') && !isOwnFile(frame.getFileName()!))
    .map((frame) => `    at ${frame.getFileName()}:${frame.getLineNumber()}:${frame.getColumnNumber()}`);
  const ofProject = lines.findIndex((line) => !PACKAGE_FILE.test(line));
  return lines.filter((_, index) => index === 0 || index === ofProject);
}
