import { createHook, type AsyncResource } from 'node:async_hooks';
import type * as NodeTest from 'node:test';
import { types } from 'node:util';
import { realSystem } from '../../backends/host/real-system';
import type { Configuration } from '../../engine/config/configuration';
import { IllegalStateException } from '../../engine/errors/exceptions';
import { endTest, endTestNow, originatingRun, setRunningFile, startRun, stopRun } from '../fixture/current-run';
import { origins, Run } from '../fixture/run';
import { Scope, ScopeTree } from '../fixture/scope';
import { sharedStorage } from '../fixture/shared-storage';
import type { Runner } from './runner';

/** What `node:test` makes of each test, suite and hook. */
interface Task extends AsyncResource {
  /** `null` for the root and for a hook. */
  readonly parent: Task | null;
  readonly hookType?: 'before' | 'after' | 'beforeEach' | 'afterEach';
  /** What a hook belongs to. */
  readonly parentTest?: Task | null;
  /** The root's is the file that is being loaded. Without isolation, one root has the tests of all files. */
  readonly entryFile?: string | null;
  readonly error?: unknown;
  readonly hooks?: Partial<Record<'after' | 'afterEach', readonly { readonly fn?: unknown }[]>>;
  run(...args: unknown[]): Promise<unknown>;
}

/** Stands for a test file, as a block around those at its top. */
interface TestFile {
  readonly parent?: undefined;
}

/** What is known of a task from where it was declared. */
interface Declaration {
  readonly file: TestFile;
  /** The `withFileSystem` that it was declared in, whose files it starts from. */
  readonly inside: Run | undefined;
}

/**
 * What Node is working on. Node keeps each finished task, with the async contexts of its work. So that work gets this,
 * which lets go of the run at its end, and only the test's own functions get the run.
 */
interface Work {
  readonly task: Task;
  run: Run | undefined;
  /** The tasks that its functions declared. */
  readonly declared: Task[];
}

/**
 * Runs each test and hook of `node:test` as a `Run`. It has no hook that goes around a test, and it runs each function
 * in the async context in which that was declared. But each is an `AsyncResource`, which Node announces as it is made.
 */
export class NodeTestRunner implements Runner {
  readonly entry = 'heapfs/node-test';
  readonly setupAdvice = 'Start Node with: --import heapfs/node-test/setup';
  /** Whether a file imported the setup entry, together with modules that have the real `path`. */
  isSetUpLate: boolean | undefined;

  readonly #scopes = new ScopeTree<Task | TestFile>((block) => (block.parent ? this.#blockAround(block) : undefined));
  readonly #files = new Map<unknown, TestFile>();
  readonly #declarations = new WeakMap<Task, Declaration>();
  readonly #works = new WeakMap<Task | Run, Work>();
  readonly #currentWork = sharedStorage<Work>('nodeTestWork');
  readonly #hooked = new WeakSet<Scope>();
  #firstTask: Task | undefined;
  #lastTask: Task | undefined;
  #hasStarted = false;

  constructor() {
    const init = (_id: number, type: string, _trigger: number, resource: object): void => {
      if (type === 'Test') this.#follow(resource as Task);
    };
    createHook({ init }).enable();
  }

  obstacle(configuration: Configuration): string | undefined {
    if (!this.isSetUpLate || configuration.platform === realSystem().platform) return undefined;
    return (
      'modules were loaded before the setup entry, and cannot be shown another platform. Importing the entry from a ' +
      'file is too late. Start Node with --import heapfs/node-test/setup, ahead of your own --import and --require.'
    );
  }

  describe(title: string, body: () => void): void {
    void nodeTest().describe(title, body);
  }

  declaringScope(): Scope | undefined {
    if (originatingRun()) return undefined;
    const task = this.#currentWork.getStore()?.task;
    if (task && isSuite(task)) return this.#scopes.of(task);
    if (this.#hasStarted) return undefined;
    // The root was made before heapfs loaded, and only a task leads to it.
    if (!this.#lastTask && process.execArgv.includes('--test') && !process.env.NODE_TEST_CONTEXT)
      nodeTest().after(() => {});
    return this.#scopes.of(this.#loadingFile());
  }

  followTests(): void {
    const scope = this.declaringScope()!;
    if (this.#hooked.has(scope)) return;
    refuseOtherRunner();
    this.#hooked.add(scope);
    const { beforeEach, afterEach } = nodeTest();
    const endAfterHooks = (context: unknown): Promise<void> | void => {
      const test = context as NodeTest.TestContext;
      const work = this.#works.get(originatingRun()!);
      if (!work?.run) return;
      // This hook is shared, and Node would keep its error for every later test.
      if (work.run.endsQuietly && isLastHook(work.task, endAfterHooks)) return this.#end(work, test);
      // A hook that is added this late runs after all of the test's own. It costs nearly as much as a test.
      test.after(() => this.#end(work, test));
    };
    afterEach(endAfterHooks);
    // The root is made first, so if it was seen then every test is. That spares each test the cost of a hook.
    if (this.#firstTask?.parent !== null || this.#firstTask.hookType) beforeEach(requireFollowed);
  }

  #end({ run, task }: Work, context: NodeTest.TestContext): Promise<void> | undefined {
    if (!run || !this.#works.delete(run)) return undefined;
    if (task.error) for (const note of run.notes()) context.diagnostic(note);
    return endTest(run, Boolean(task.error));
  }

  #loadingFile(): TestFile {
    let task = this.#lastTask;
    while (task?.parent ?? task?.parentTest) task = (task.parent ?? task.parentTest)!;
    if (!this.#files.has(task?.entryFile)) {
      // A process that runs one file has no name for it at first.
      const isOnlyFile = this.#files.size === 1 && this.#files.has(undefined);
      this.#files.set(task?.entryFile, isOnlyFile ? this.#files.get(undefined)! : {});
    }
    return this.#files.get(task?.entryFile)!;
  }

  #blockAround(task: Task): Task | TestFile {
    const owner = task.parent ?? task.parentTest;
    return owner?.parent ? owner : (this.#declarations.get(task)?.file ?? this.#loadingFile());
  }

  /** The task is still being constructed, so nothing of it can be read yet. */
  #follow(task: Task): void {
    const origin = originatingRun();
    const declarer = origin && this.#works.get(origin);
    declarer?.declared.push(task);
    const inside = origin?.kind === 'test' && !origin.scope.parent ? origin : undefined;
    this.#declarations.set(task, { file: this.#loadingFile(), inside });
    this.#firstTask ??= task;
    this.#lastTask = task;

    const run = task.run.bind(task);
    const runInAsyncScope = task.runInAsyncScope.bind(task);
    task.run = (...args) => origins.run(undefined, () => this.#run(task, () => run(...args)));
    task.runInAsyncScope = (fn, self, ...args) => {
      const work = isSuite(task) ? { task, run: inside, declared: [] } : this.#currentWork.getStore();
      const call = (): never => Reflect.apply(fn, self, args) as never;
      return runInAsyncScope(() => this.#currentWork.run(work, () => origins.run(work?.run, call)));
    };
  }

  async #run(task: Task, action: () => Promise<unknown>): Promise<unknown> {
    const { parent, hookType, parentTest } = task;
    if (hookType === undefined && (parent === null || isSuite(task))) return this.#currentWork.run(undefined, action);
    const { inside, file } = this.#declarations.get(task)!;
    const owner = hookType === undefined ? parent : parentTest;
    const outerWork = owner ? this.#works.get(owner) : undefined;
    const scope = inside?.scope ?? outerWork?.run?.scope ?? this.#scopes.of(this.#blockAround(task));

    // These are a part of the test that calls them. Node 20 names no owner for a hook that a test adds to itself.
    if (hookType === 'beforeEach' || hookType === 'afterEach' || (hookType && !parentTest)) {
      const test = this.#currentWork.getStore()?.task;
      // Without isolation, Node calls the hooks at the top of each file for the tests of all files.
      const isOfOtherFile = test && !owner?.parent && parentTest && this.#fileOf(test) !== file && scope.settings;
      return isOfOtherFile ? this.#work(task, startRun('test', new Scope(scope)), action) : action();
    }
    if (hookType !== undefined) {
      return outerWork?.run
        ? this.#currentWork.run(outerWork, action)
        : this.#work(task, startRun('hook', scope), action);
    }
    this.#hasStarted = true;
    setRunningFile(this.#scopes.of(this.#fileOf(task)));
    return this.#work(task, startRun('test', new Scope(scope), inside ?? outerWork?.run), action);
  }

  async #work(task: Task, run: Run, action: () => Promise<unknown>): Promise<unknown> {
    const work: Work = { task, run, declared: [] };
    this.#works.set(task, work).set(run, work);
    try {
      return await this.#currentWork.run(work, action);
    } finally {
      work.run = undefined;
      for (const declared of work.declared) forgetContext(declared);
      if (this.#works.delete(run) && run.kind === 'test') endTestNow(run, true);
      else stopRun(run);
    }
  }

  #fileOf(task: Task): TestFile {
    let top = task;
    while (top.parent?.parent) top = top.parent;
    return this.#declarations.get(top)?.file ?? this.#loadingFile();
  }
}

function nodeTest(): typeof NodeTest {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- A program without a runner need not load it.
  return require('node:test') as typeof NodeTest;
}

/** An `AsyncResource` keeps the context that it was made in, under symbols: a value for each storage, or a map of all. */
function forgetContext(task: Task): void {
  for (const key of Object.getOwnPropertySymbols(task)) {
    const value: unknown = Reflect.get(task, key);
    if (value instanceof Run || types.isMap(value)) Reflect.set(task, key, undefined);
  }
}

/** Another runner shows by its globals. Its tests would not be followed, and would read the real disk. */
function refuseOtherRunner(): void {
  const declare: unknown = Reflect.get(globalThis, 'it') ?? Reflect.get(globalThis, 'test');
  if (typeof declare !== 'function' || declare === nodeTest().it || declare === nodeTest().test) return;
  throw new IllegalStateException(
    'useFileSystem() of heapfs/node-test follows only the tests of node:test, and another runner is in use. Import it ' +
      'from heapfs/jest, heapfs/vitest or heapfs/mocha, or else wrap each test in withFileSystem(options, action).',
  );
}

function requireFollowed(): void {
  if (originatingRun()?.kind === 'test') return;
  throw new IllegalStateException('heapfs cannot follow this test. Import heapfs/node-test before declaring tests.');
}

function isLastHook(test: Task, afterEach: unknown): boolean {
  return test.hooks?.after?.length === 0 && test.parent?.hooks?.afterEach?.at(-1)?.fn === afterEach;
}

function isSuite(task: Task): boolean {
  return task.constructor.name === 'Suite';
}
