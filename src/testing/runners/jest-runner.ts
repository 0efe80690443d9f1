import { IllegalStateException } from '../../engine/errors/exceptions';
import { annotate } from '../diagnostics/annotate';
import { endTest, endTestNow, setRunningFile, startRun, stopRun } from '../fixture/current-run';
import type { Run } from '../fixture/run';
import { Scope, ScopeTree } from '../fixture/scope';
import { around, type TestFunction } from './around';
import type { Runner } from './runner';

/** The parts of jest-circus's state that heapfs uses, which Jest 29 and 30 share. */
export interface Circus {
  readonly rootDescribeBlock: Block;
  readonly currentDescribeBlock: Block;
  readonly currentlyRunningTest: Test | null;
  readonly hasStarted: boolean;
  readonly unhandledErrors: readonly unknown[];
}

interface Block {
  readonly type: 'describeBlock';
  readonly parent?: Block;
  readonly children: readonly (Block | Test)[];
  readonly hooks: Hook[];
}

interface Hook {
  readonly type: 'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach';
  readonly parent: Block;
  readonly asyncError: Error;
  fn: TestFunction;
}

interface Test {
  readonly type: 'test';
  readonly parent: Block;
  readonly concurrent: boolean;
  /** How often it has been tried. */
  readonly invocations: number;
  /** Each is an error, or a pair that starts with one. */
  readonly errors: readonly unknown[];
  fn?: TestFunction;
}

/**
 * Runs each test and hook of a Jest file as a `Run`. Jest has no hook that goes around a test, and calls no
 * `beforeEach` for a concurrent one, so their functions are wrapped just before the first of them runs.
 */
export class JestRunner implements Runner {
  readonly entry = 'heapfs/jest';
  readonly setupAdvice = "Add this to Jest’s configuration: setupFilesAfterEnv: ['heapfs/jest/setup']";

  readonly #scopes = new ScopeTree<Block>((block) => belowRoot(block.parent));
  #isFollowing = false;
  /** The run of the test that is not concurrent, from its first hook to its last. */
  #serialRun: Run | undefined;
  /** The runs of hooks and concurrent tests, each with how to tell that Jest has given up waiting for it. */
  readonly #awaited = new Map<Run, () => boolean>();
  readonly #circus: Circus;

  constructor(
    circus: Circus,
    readonly describe: (title: string, body: () => void) => void,
    readonly obstacle: () => string | undefined,
  ) {
    this.#circus = circus;
  }

  declaringScope(): Scope | undefined {
    const { hasStarted, currentDescribeBlock } = this.#circus;
    return hasStarted ? undefined : this.#scopeOf(currentDescribeBlock);
  }

  countDeclared(): number {
    return this.#circus.currentDescribeBlock.children.length;
  }

  /** Calls `action` after the last of the file's own hooks. */
  afterFile(action: () => void): void {
    const root = this.#circus.rootDescribeBlock;
    const { hooks } = root;
    hooks.push(hookOf(root, 'afterAll', action));
    const push = (hook: Hook): number => (hooks.splice(-1, 0, hook), hooks.length);
    Object.defineProperty(hooks, 'push', { value: push, configurable: true });
  }

  followTests(): void {
    if (this.#isFollowing) return;
    this.#isFollowing = true;
    const root = this.#circus.rootDescribeBlock;
    root.hooks.unshift(hookOf(root, 'beforeAll', () => this.#wrapFile(root)));
  }

  #wrapFile(root: Block): void {
    setRunningFile(this.#scopes.root);
    const blocks = [root];
    for (const block of blocks) {
      for (const hook of block.hooks) hook.fn = this.#wrapHook(hook);
      for (const child of block.children) {
        if (child.type === 'describeBlock') blocks.push(child);
        else if (child.fn)
          child.fn = child.concurrent ? this.#wrapConcurrent(child, child.fn) : this.#wrapSerial(child.fn);
      }
    }
    // The last hook of the outermost block is the last to run.
    root.hooks.push(hookOf(root, 'afterEach', () => this.#endSerialTest()));
  }

  #wrapHook({ type, parent, fn }: Hook): TestFunction {
    if (type === 'beforeEach' || type === 'afterEach') return this.#wrapSerial(fn);
    return around(fn, () => {
      this.#endHungRuns();
      const run = startRun('hook', this.#scopeOf(parent));
      // Jest adds the error of a `beforeAll` to each test of the block, and keeps that of an `afterAll` apart.
      const countErrors = (): number => this.#circus.unhandledErrors.length + (firstTest(parent)?.errors.length ?? 0);
      const before = countErrors();
      this.#awaited.set(run, () => countErrors() > before);
      return { run, end: () => (this.#awaited.delete(run), stopRun(run)) };
    });
  }

  #wrapSerial(fn: TestFunction): TestFunction {
    return new Proxy(fn, {
      apply: (_, context, args): unknown => {
        const run = (this.#serialRun ??= this.#start(this.#circus.currentlyRunningTest!));
        return run.within((): unknown => Reflect.apply(fn, context, args));
      },
    });
  }

  #endSerialTest(): Promise<void> | undefined {
    const run = this.#serialRun;
    if (run === undefined) return undefined;
    this.#serialRun = undefined;
    const errors = this.#circus.currentlyRunningTest?.errors ?? [];
    if (errors.length > 0) annotate(errors.flat()[0], run.notes());
    return endTest(run, errors.length > 0);
  }

  #wrapConcurrent(test: Test, fn: TestFunction): TestFunction {
    return around(fn, () => {
      const run = this.#start(test);
      const { invocations } = test;
      this.#awaited.set(run, () => test.errors.length > 0 || test.invocations > Math.max(invocations, 1));
      const end = (failure?: { error: unknown }): Promise<void> | undefined => {
        if (!this.#awaited.delete(run)) return undefined;
        if (failure) annotate(failure.error, run.notes());
        return endTest(run, failure !== undefined);
      };
      return { run, end };
    });
  }

  /** A function that timed out may never return, and must not count as running for ever. */
  #endHungRuns(): void {
    for (const [run, isOver] of this.#awaited) {
      if (!isOver()) continue;
      this.#awaited.delete(run);
      if (run.kind === 'test') endTestNow(run, true);
      else stopRun(run);
    }
  }

  #start(test: Test): Run {
    this.#endHungRuns();
    return startRun('test', new Scope(this.#scopeOf(test.parent)));
  }

  #scopeOf(block: Block): Scope {
    return this.#scopes.of(belowRoot(block));
  }
}

function firstTest({ children }: Block): Test | undefined {
  for (const child of children) {
    const test = child.type === 'test' ? child : firstTest(child);
    if (test) return test;
  }
  return undefined;
}

function belowRoot(block: Block | undefined): Block | undefined {
  return block?.parent && block;
}

function hookOf(parent: Block, type: Hook['type'], fn: TestFunction): Hook {
  return { type, parent, fn, asyncError: new Error() };
}

function keyOfCircus(): symbol | undefined {
  return Object.getOwnPropertySymbols(globalThis).find(({ description }) => description === 'JEST_STATE_SYMBOL');
}

export function hasCircus(): boolean {
  return keyOfCircus() !== undefined;
}

export function findCircus(): Circus {
  const key = keyOfCircus();
  if (key !== undefined) return Reflect.get(globalThis, key) as Circus;
  throw new IllegalStateException(
    'heapfs/jest needs Jest 28 or later with its default testRunner, jest-circus, and its setup entry belongs in ' +
      'setupFilesAfterEnv, not in setupFiles. Under another runner, use its own entry, such as heapfs/vitest.',
  );
}
