import { hostFileSystem } from '../backends/host/host-file-system';
import { overlayChanges } from '../backends/host/overlay';
import { builtIn, realSystem } from '../backends/host/real-system';
import { requireOneOf } from '../engine/errors/illegal-argument';
import type { FileSystem } from '../engine/file-system/file-system';
import { TWIN_VARIABLE } from '../interception/children/at-start';
import { claimTwin } from '../interception/children/twin/claims';
import { newRoot, placeInTwin, withoutTwin } from '../interception/children/twin/places';
import { giveEnvironment, platformVariables } from '../interception/environment';
import { forgetWarnings, printError } from '../interception/escapes';
import { arm } from '../interception/install';
import type { JestSandbox } from '../interception/jest-loader';
import { hookVitest } from '../interception/modules/hooks/vitest-hooks';
import { PassThrough } from '../interception/pass-through';
import { removePatches, whenPatchesEnd } from '../interception/patches';
import { PlainTarget } from '../interception/plain-target';
import { afterExit } from '../interception/process-listeners';
import { moveProjectToDrive } from '../interception/project-paths';
import { takers, type Target } from '../interception/target';
import { joinStarter } from '../interception/workers/join-starter';
import { announceTurn } from '../interception/workers/signals';
import { FOLLOWERS } from './fixture/fixture-options';
import { defaultConfiguration } from './fixture/settings';
import { setUp } from './fixture/setup';
import { overlayState } from './fixture/state';
import { findJestSandbox } from './runners/jest-sandbox';
import { keepMochaOnHost } from './runners/mocha-own-work';

/** Where runners, reporters and coverage tools keep their output, unless they are told otherwise. */
const USUAL_PATHS = [
  ...['coverage', '.nyc_output', '.tap', 'node_modules/.cache', 'node_modules/.vite'],
  ...['**/__snapshots__', 'tap-snapshots', 'junit.xml', 'mochawesome-report'],
];

let registered: { readonly target: Target; readonly testFile: string | undefined; hasEnded: boolean } | undefined;

/**
 * Gives the process one overlay, unless it has one.
 * @param home The directory of the entries.
 * @param testFile Where one process runs several test files, each gets an overlay of its own.
 */
export function register(home: string, testFile?: string): FileSystem {
  if (registered && (testFile === undefined || testFile === registered.testFile)) return registered.target.fileSystem;
  const ofParent = joinStarter(home);
  if (ofParent) return ofParent;
  const jest = findJestSandbox();
  setUp({ home, jest });
  hookVitest();
  // This is a child that has inherited the entry. What it writes must reach its parent.
  if (process.env[TWIN_VARIABLE]) return hostFileSystem();
  if (registered) endRegistration();
  else endWithProcess(jest);
  if (!registered && !jest) keepMochaOnHost();

  const state = overlayState(defaultConfiguration());
  const { fileSystem } = state;
  const directories = placeInTwin(state, true, newRoot());
  const target = new PlainTarget(fileSystem, directories, {
    overlay: true,
    follow: FOLLOWERS,
    onEscape: requireOneOf('HEAPFS_ON_ESCAPE', process.env.HEAPFS_ON_ESCAPE || 'warn', ['warn', 'throw', 'allow']),
    passThrough: new PassThrough([...USUAL_PATHS, ...listedPaths()]),
  });
  registered = { target, testFile, hasEnded: onlyStartsTestFiles() };
  if (registered.hasEnded) return fileSystem;

  const { platform } = fileSystem.configuration;
  if (platform !== realSystem().platform) {
    giveEnvironment(target, platformVariables(target), { ignoresCase: platform === 'win32', keepsChanges: false });
  }
  claimTwin(target, target);
  if (platform === 'win32' && realSystem().platform !== 'win32') moveProjectToDrive(fileSystem.configuration.roots[0]!);
  forgetWarnings();
  arm();
  takers.process = target;
  announceTurn();
  return fileSystem;
}

/** Prints the report, if one was asked for. Later calls still stay in memory. */
export function endRegistration(): void {
  if (!registered || registered.hasEnded) return;
  registered.hasEnded = true;
  const { target } = registered;
  const isReportWanted = !['', '0', undefined].includes(process.env.HEAPFS_REPORT);
  // This removes the twin, which would count as a part of the real disk.
  target.end();
  if (isReportWanted) printError(reportOn(target));
}

function endWithProcess(jest: JestSandbox | undefined): void {
  if (!jest) return afterExit(endRegistration);
  // From Jest's `setupFiles` there is no hook at the end of the file, so it ends by the end of the worker at the latest.
  const worker = builtIn<NodeJS.Process>('node:process');
  worker.once('exit', removePatches);
  whenPatchesEnd(() => {
    worker.off('exit', removePatches);
    endRegistration();
  });
}

/** The first process of `node --test` runs no test, and must see what its children leave for it. */
function onlyStartsTestFiles(): boolean {
  const flags = process.execArgv.join(' ');
  return process.execArgv.includes('--test') && !process.env.NODE_TEST_CONTEXT && !/test-isolation[= ]none/.test(flags);
}

/** They are parted as in `PATH`, or by commas, except inside the braces of a glob. */
function listedPaths(): string[] {
  const { HEAPFS_PASS_THROUGH = '', NODE_V8_COVERAGE = '' } = process.env;
  const parts = HEAPFS_PASS_THROUGH.split(realSystem().path.delimiter).flatMap((part) => part.split(/,(?![^{]*\})/));
  return [...parts.map((part) => part.trim()), NODE_V8_COVERAGE].filter((path) => path !== '');
}

function reportOn({ fileSystem, directories }: Target): string {
  if (!fileSystem.isOpen()) return 'heapfs: there is no report, since the file system has been closed.';
  const changes = overlayChanges(fileSystem).flatMap(({ kind, path }) =>
    withoutTwin(directories, path).map((real) => ({ kind, path: real })),
  );
  if (changes.length === 0) return 'heapfs: nothing would have changed on the real disk.';
  // A name may hold a line break, or a terminal's commands.
  const show = (path: string): string => (/\p{Cc}/u.test(path) ? JSON.stringify(path) : path);
  const lines = changes.map(({ kind, path }) => `  ${kind.padEnd(7)}  ${show(path)}`);
  return ['heapfs: this would have changed on the real disk:', ...lines].join('\n');
}
