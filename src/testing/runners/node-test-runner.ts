import { createHook, type AsyncResource } from 'node:async_hooks';
import type * as NodeTest from 'node:test';
import { IllegalStateException } from '../../engine/errors/exceptions';
import { endTest, endTestNow, originatingRun, setRunningFile, startRun, stopRun } from '../fixture/current-run';
import { origins, type Run } from '../fixture/run';
import { Scope, ScopeTree } from '../fixture/scope';
import { sharedStorage } from '../fixture/shared-storage';
import type { Runner } from './runner';

/** What `node:test` makes of each test, suite and hook. */
interface Task extends AsyncResource {
  /** `null` for the root, which stands for the file, and for a hook. */
  readonly parent: Task | null;
  readonly hookType?: 'before' | 'after' | 'beforeEach' | 'afterEach';
  /** What a hook belongs to. */
  readonly parentTest?: Task | null;
  readonly error?: unknown;
  readonly hooks?: Partial<Record<'after' | 'afterEach', readonly { readonly fn?: unknown }[]>>;
  run(...args: unknown[]): Promise<unknown>;
}

/**
 * Runs each test and hook of `node:test` as a `Run`. It has no hook that goes around a test, and it runs each function
 * in the async context in which that was declared. But each is an `AsyncResource`, which Node announces as it is made.
 */
export class NodeTestRunner implements Runner {
  readonly entry = 'heapfs/node-test';
  readonly setupAdvice = 'Start Node with: --import heapfs/node-test/setup';

  readonly #scopes = new ScopeTree<Task>(({ parent }) => belowRoot(parent));
  readonly #runs = new WeakMap<Task, Run>();
  readonly #tasks = new WeakMap<Run, Task>();
  readonly #declaringSuite = sharedStorage<Task>('declaringSuite');
  readonly #hooked = new WeakSet<Scope>();
  #firstTask: Task | undefined;
  #hasStarted = false;

  constructor() {
    const init = (_id: number, type: string, _trigger: number, resource: object): void => {
      if (type === 'Test') this.#follow(resource as Task);
    };
    createHook({ init }).enable();
  }

  obstacle(): undefined {
    return undefined;
  }

  describe(title: string, body: () => void): void {
    void nodeTest().describe(title, body);
  }

  declaringScope(): Scope | undefined {
    if (originatingRun()) return undefined;
    const suite = this.#declaringSuite.getStore();
    return suite || !this.#hasStarted ? this.#scopes.of(suite) : undefined;
  }

  followTests(): void {
    const scope = this.declaringScope()!;
    if (this.#hooked.has(scope)) return;
    refuseOtherRunner();
    this.#hooked.add(scope);
    const { beforeEach, afterEach } = nodeTest();
    const endAfterHooks = (context: unknown): Promise<void> | void => {
      const test = context as NodeTest.TestContext;
      const run = originatingRun()!;
      // This hook is shared, and Node would keep its error for every later test.
      if (run.endsQuietly && isLastHook(this.#tasks.get(run), endAfterHooks)) return this.#end(run, test);
      // A hook that is added this late runs after all of the test's own. It costs nearly as much as a test.
      test.after(() => this.#end(run, test));
    };
    afterEach(endAfterHooks);
    // The root is made first, so if it was seen then every test is. That spares each test the cost of a hook.
    if (this.#firstTask?.parent !== null || this.#firstTask.hookType) beforeEach(requireFollowed);
  }

  #end(run: Run, context: NodeTest.TestContext): Promise<void> | undefined {
    const task = this.#tasks.get(run);
    if (task === undefined) return undefined;
    this.#tasks.delete(run);
    if (task.error) for (const note of run.notes) context.diagnostic(note);
    return endTest(run, Boolean(task.error));
  }

  /** The task is still being constructed, so nothing of it can be read yet. */
  #follow(task: Task): void {
    this.#firstTask ??= task;
    const run = task.run.bind(task);
    const runInAsyncScope = task.runInAsyncScope.bind(task);
    task.run = (...args) => this.#run(task, () => run(...args));
    task.runInAsyncScope = (fn, self, ...args) => {
      const owner = originatingRun();
      const call = (): never => Reflect.apply(fn, self, args) as never;
      return runInAsyncScope(() =>
        origins.run(owner, isSuite(task) ? () => this.#declaringSuite.run(task, call) : call),
      );
    };
  }

  async #run(task: Task, action: () => Promise<unknown>): Promise<unknown> {
    const { parent, hookType, parentTest } = task;
    // These are a part of the test that calls them. Node 20 names no owner for a hook that a test adds to itself.
    if (hookType === 'beforeEach' || hookType === 'afterEach' || (hookType && !parentTest)) return action();
    if (hookType === undefined && (parent === null || isSuite(task))) return origins.run(undefined, action);

    const owner = hookType === undefined ? parent : parentTest;
    const outer = owner ? this.#runs.get(owner) : undefined;
    if (hookType !== undefined && outer) return outer.within(action);
    const scope = outer?.scope ?? this.#scopes.of(belowRoot(owner));
    if (hookType !== undefined) return this.#runHook(scope, action);

    this.#hasStarted = true;
    setRunningFile(this.#scopes.root);
    const run = startRun('test', new Scope(scope), outer);
    this.#runs.set(task, run);
    this.#tasks.set(run, task);
    try {
      return await run.within(action);
    } finally {
      if (this.#tasks.delete(run)) endTestNow(run, true);
    }
  }

  async #runHook(scope: Scope, action: () => Promise<unknown>): Promise<unknown> {
    const run = startRun('hook', scope);
    try {
      return await run.within(action);
    } finally {
      stopRun(run);
    }
  }
}

function nodeTest(): typeof NodeTest {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- A program without a runner need not load it.
  return require('node:test') as typeof NodeTest;
}

/** A runner such as Mocha shows by its globals. Its tests would not be followed, and would read the real disk. */
function refuseOtherRunner(): void {
  const declare: unknown = Reflect.get(globalThis, 'it') ?? Reflect.get(globalThis, 'test');
  if (typeof declare !== 'function' || declare === nodeTest().it || declare === nodeTest().test) return;
  throw new IllegalStateException(
    'useFileSystem() of heapfs/node-test follows only the tests of node:test, and another runner is in use. ' +
      'Import it from heapfs/jest or heapfs/vitest, or else wrap each test in withFileSystem(options, action).',
  );
}

function requireFollowed(): void {
  if (originatingRun()?.kind === 'test') return;
  throw new IllegalStateException('heapfs cannot follow this test. Import heapfs/node-test before declaring tests.');
}

function isLastHook(test: Task | undefined, afterEach: unknown): boolean {
  return test?.hooks?.after?.length === 0 && test.parent?.hooks?.afterEach?.at(-1)?.fn === afterEach;
}

function isSuite(task: Task): boolean {
  return task.constructor.name === 'Suite';
}

function belowRoot(task: Task | null | undefined): Task | undefined {
  return task?.parent ? task : undefined;
}
