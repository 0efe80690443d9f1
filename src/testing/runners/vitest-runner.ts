import { closeTwins } from '../../interception/children/open-twins';
import { leadsToFacade } from '../../interception/fs-facade';
import { annotate } from '../diagnostics/annotate';
import { endTest, setRunningFile, startLoadingFile, startRun, stopRun } from '../fixture/current-run';
import { origins, Run } from '../fixture/run';
import { Scope, ScopeTree } from '../fixture/scope';
import { refusal } from '../fixture/setup';
import { saveCodeCache } from './code-cache';
import type { Runner } from './runner';

/** The parts of Vitest that heapfs uses. Only an ES module can import them, so the entry hands them over. */
export interface VitestApi {
  describe(title: string, body: () => void): unknown;
  getCurrentSuite(this: void): {
    readonly suite?: Suite;
    readonly tasks: readonly unknown[];
    on(name: string, hook: unknown): void;
  };
  getHooks(suite: Suite): Hooks;
  /** The test file that is being loaded. */
  testPath(): string | undefined;
  /** What `vi.mock` has put in the place of a built-in module, if it has done more than spy on it. */
  findMock(name: string): Promise<object> | undefined;
  /** Since Vitest 4.1. */
  readonly hasAroundHooks: boolean;
}

interface Suite {
  readonly type: 'suite';
  readonly suite?: Suite;
  readonly tasks: readonly (Suite | Test)[];
}

interface Test {
  readonly type: 'test';
  readonly suite?: Suite;
  readonly result?: { readonly state: string; readonly errors?: readonly unknown[] };
  onFinished?: (() => unknown)[];
}

type Hook = (...args: never[]) => unknown;

interface Hooks {
  readonly beforeAll: Hook[];
  readonly afterAll: Hook[];
  readonly beforeEach: Hook[];
  readonly aroundAll?: Hook[];
  readonly aroundEach?: Hook[];
}

/** What is known of one test file. Without isolation, one worker loads several in turn. */
interface TestFile {
  readonly path: string | undefined;
  readonly scopes: ScopeTree<Suite>;
  isInUse: boolean;
  /** Whether a file system that `node:fs` should reach was asked for while the tests were declared. */
  intercepts?: boolean;
  hasStarted: boolean;
  /** Says which `vi.mock` replaces `fs`. It is known once the tests start. */
  mockObstacle?: string | undefined;
}

/**
 * Runs each test and hook of a Vitest file as a `Run`. Its hooks are added directly to the file's lists, because those
 * that `aroundEach` and `beforeEach` add run only after the test's automatic fixtures, which may use `node:fs`.
 */
export class VitestRunner implements Runner {
  readonly entry = 'heapfs/vitest';
  readonly setupAdvice = "Add this to Vitest’s configuration: test: { setupFiles: ['heapfs/vitest/setup'] }";
  /** Why nothing can be redirected in this worker, if that is so. */
  poolObstacle: string | undefined;
  /** Whether any test may ask for a file system only once it runs, through `test.extend`. */
  hasExtendedTests = false;

  #file: TestFile | undefined;
  readonly #vitest: VitestApi;

  constructor(vitest: VitestApi) {
    this.#vitest = vitest;
  }

  describe(title: string, body: () => void): void {
    this.#vitest.describe(title, body);
  }

  declaringScope(): Scope | undefined {
    const { scopes, hasStarted } = this.#currentFile();
    return hasStarted ? undefined : scopes.of(this.#vitest.getCurrentSuite().suite);
  }

  countDeclared(): number {
    return this.#vitest.getCurrentSuite().tasks.length;
  }

  obstacle(): string | undefined {
    const file = this.#currentFile();
    file.intercepts ||= !file.hasStarted;
    return this.poolObstacle ?? file.mockObstacle;
  }

  followTests(): void {
    const file = this.#currentFile();
    if (!file.isInUse) this.#followOnStart(file);
    file.isInUse = true;
  }

  /** Called before a test file is loaded, so that the hook that it adds is the file's first. */
  startFile(): void {
    this.#file = undefined;
    this.#followOnStart(this.#currentFile());
  }

  #currentFile(): TestFile {
    const path = this.#vitest.testPath();
    if (this.#file && this.#file.path === path) return this.#file;
    startLoadingFile();
    return (this.#file = { path, scopes: new ScopeTree(({ suite }) => suite), isInUse: false, hasStarted: false });
  }

  #followOnStart(file: TestFile): void {
    const follow = async (suite: Suite & { file: Suite }): Promise<void> => {
      if (file.hasStarted) return;
      file.hasStarted = true;
      if (file.isInUse || this.hasExtendedTests) this.#wrapFile(file.scopes, suite.file);
      file.mockObstacle = await this.#replacedModule();
      if (file.mockObstacle !== undefined && file.intercepts) throw refusal('useFileSystem()', file.mockObstacle);
    };
    const aroundAll = async (runSuite: () => Promise<void>, suite: Suite & { file: Suite }): Promise<void> => {
      await follow(suite);
      return runSuite();
    };
    const collector = this.#vitest.getCurrentSuite();
    if (this.#vitest.hasAroundHooks) collector.on('aroundAll', aroundAll);
    else collector.on('beforeAll', follow);
    // Vitest ends a worker without an `exit` event.
    collector.on('afterAll', () => {
      closeTwins();
      saveCodeCache();
    });
  }

  async #replacedModule(): Promise<string | undefined> {
    for (const name of ['fs', 'fs/promises']) {
      // A factory that throws is reported where the module is imported.
      const mock = await this.#vitest.findMock(name)?.catch(() => undefined);
      if (!mock || leadsToFacade(mock) || ('default' in mock && leadsToFacade(Object(mock.default) as object)))
        continue;
      return `vi.mock('node:${name}') replaces it. Remove that, and use vi.spyOn(fs, …) for single functions.`;
    }
    return undefined;
  }

  #wrapFile(scopes: ScopeTree<Suite>, file: Suite | undefined): void {
    if (file === undefined)
      throw refusal('useFileSystem()', 'it needs Vitest 2 or later. With an older one, use heapfs/memfs.');
    setRunningFile(scopes.root);
    const suites = [file];
    for (const suite of suites) {
      const scope = scopes.of(suite === file ? undefined : suite);
      const { beforeAll, afterAll, aroundAll = [] } = this.#vitest.getHooks(suite);
      for (const hooks of [beforeAll, afterAll]) replaceEach(hooks, (hook) => wrapHook(hook, scope));
      // It lasts while the tests inside it run, so it is not counted as running.
      replaceEach(aroundAll, (hook) => tie(hook, new Run('hook', scope)));
      for (const task of suite.tasks) if (task.type === 'suite') suites.push(task);
    }

    const start = (test: Test): Run => startRun('test', new Scope(scopes.of(test.suite)));
    const { aroundEach, beforeEach } = this.#vitest.getHooks(file);
    if (aroundEach) {
      aroundEach.unshift(async (runTest: () => Promise<void>, { task }: { task: Test }) => {
        const run = start(task);
        await run.within(runTest);
        await end(run, task);
      });
    } else {
      // Vitest calls its first hook without an `await` in between, so the rest of the test stays in the run.
      beforeEach.unshift(({ task }: { task: Test }) => {
        const run = start(task);
        origins.enterWith(run);
        (task.onFinished ??= []).push(() => end(run, task));
      });
    }
  }
}

function end(run: Run, { result }: Test): Promise<void> | undefined {
  const hasFailed = result?.state === 'fail';
  if (hasFailed) annotate(result.errors?.at(-1), run.notes());
  return endTest(run, hasFailed);
}

/** In place, since Vitest may be going through the list already. */
function replaceEach(hooks: Hook[], wrap: (hook: Hook) => Hook): void {
  for (const [index, hook] of hooks.entries()) hooks[index] = wrap(hook);
}

/** These wrappers are proxies, because Vitest keeps a hook's time-out on its function. */
function tie(hook: Hook, run: Run): Hook {
  return new Proxy(hook, { apply: (_, self, args) => run.within((): unknown => Reflect.apply(hook, self, args)) });
}

function wrapHook(hook: Hook, scope: Scope): Hook {
  return new Proxy(hook, {
    async apply(_, self, args): Promise<unknown> {
      const run = startRun('hook', scope);
      try {
        const cleanUp: unknown = await Reflect.apply(tie(hook, run), self, args);
        return typeof cleanUp === 'function' ? wrapHook(cleanUp as Hook, scope) : cleanUp;
      } finally {
        stopRun(run);
      }
    },
  });
}
