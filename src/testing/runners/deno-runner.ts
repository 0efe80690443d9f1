import { IllegalStateException } from '../../engine/errors/exceptions';
import { annotate } from '../diagnostics/annotate';
import { endTest, endTestNow, setRunningFile, startRun, stopRun } from '../fixture/current-run';
import type { FixtureOptions } from '../fixture/fixture-options';
import type { Run } from '../fixture/run';
import { Scope } from '../fixture/scope';
import { refuseFollow } from './refuse-follow';
import type { Runner } from './runner';

type Declare = (...args: unknown[]) => unknown;
type Hook = () => unknown;

/** The file, or the tests of one platform of `describeEachPlatform`. Deno has no blocks of its own. */
interface Block {
  readonly scope: Scope;
  readonly prefix: string;
  readonly parent?: Block;
  readonly beforeEach: Hook[];
  readonly afterEach: Hook[];
}

/**
 * Runs each test of `Deno.test` as a `Run`. Deno runs one test at a time, and each file in a realm of its own. Its
 * `beforeEach` and `afterEach` are not told which test they are for, so in a file that uses heapfs the test calls them.
 */
export class DenoRunner implements Runner {
  readonly entry = 'heapfs/deno';
  readonly setupAdvice = 'Run: deno test -A --preload npm:heapfs/deno/setup';

  readonly #file: Block = { scope: new Scope(), prefix: '', beforeEach: [], afterEach: [] };
  #declaring = this.#file;
  #declared = 0;
  #isJoined = false;
  #isFollowing = false;
  #hasStarted = false;
  /** That of the test that is running, or that timed out. */
  #run: Run | undefined;

  /** Follows every test that is declared from now on. */
  join(deno: { test: Declare }): void {
    if (this.#isJoined) return;
    this.#isJoined = true;
    deno.test = this.#wrapDeclare(deno.test);
  }

  obstacle(): undefined {}

  checkOptions(caller: string, options: FixtureOptions): void {
    refuseFollow(caller, options, 'Deno');
  }

  describe(title: string, body: () => void): void {
    const parent = this.#declaring;
    const prefix = `${parent.prefix}${title} > `;
    this.#declaring = { scope: new Scope(parent.scope), prefix, parent, beforeEach: [], afterEach: [] };
    try {
      body();
    } finally {
      this.#declaring = parent;
    }
  }

  declaringScope(): Scope | undefined {
    return this.#hasStarted ? undefined : this.#declaring.scope;
  }

  countDeclared(): number {
    return this.#declared;
  }

  followTests(): void {
    if (!this.#isJoined) throw new IllegalStateException(`useFileSystem() needs its preload. ${this.setupAdvice}`);
    this.#isFollowing = true;
  }

  /** Wraps `Deno.test`, or a function that leads from it, such as `Deno.test.only`. */
  #wrapDeclare(declare: Declare): Declare {
    const members: Record<string, (original: Declare) => Declare> = {
      only: (only) => this.#wrapDeclare(only),
      ignore: (ignore) => this.#wrapDeclare(ignore),
      each: (each) => (rows) => this.#wrapDeclare(each(rows) as Declare),
      beforeAll: (add) => (hook) => add(this.#wrapOuterHook(hook as Hook)),
      afterAll: (add) => (hook) => add(this.#wrapOuterHook(hook as Hook)),
      beforeEach: (add) => (hook) => add(this.#takeHook('beforeEach', hook as Hook)),
      afterEach: (add) => (hook) => add(this.#takeHook('afterEach', hook as Hook)),
    };
    for (const [name, wrap] of Object.entries(members)) {
      const original: unknown = Reflect.get(declare, name);
      if (typeof original === 'function') Reflect.set(declare, name, wrap(original as Declare));
    }
    return new Proxy(declare, {
      apply: (_, self, args: unknown[]): unknown => {
        this.#declared++;
        return Reflect.apply(
          declare,
          self,
          args.map((each) => this.#wrapArgument(each)),
        );
      },
    });
  }

  /** A test's name and its function may each be an argument, or a member of one. A function's name may serve too. */
  #wrapArgument(given: unknown): unknown {
    const block = this.#declaring;
    if (typeof given === 'string') return given && block.prefix + given;
    if (typeof given === 'function') {
      const test = (...args: unknown[]): unknown => this.#runTest(block, () => (given as Declare)(...args));
      return Object.defineProperty(test, 'name', { value: this.#wrapArgument(given.name) });
    }
    if (typeof given !== 'object' || given === null) return given;
    const own = Object.entries(given).filter(([key]) => key === 'name' || key === 'fn');
    return { ...given, ...Object.fromEntries(own.map(([key, value]) => [key, this.#wrapArgument(value)])) };
  }

  #takeHook(kind: 'beforeEach' | 'afterEach', hook: Hook): Hook {
    this.#declaring[kind].push(hook);
    return () => (this.#isFollowing ? undefined : hook());
  }

  #wrapOuterHook(hook: Hook): Hook {
    const { scope } = this.#declaring;
    return async () => {
      const run = this.#start('hook', scope);
      try {
        await run.within(hook);
      } finally {
        stopRun(run);
      }
    };
  }

  async #runTest(block: Block, test: Hook): Promise<void> {
    const run = (this.#run = this.#start('test', new Scope(block.scope)));
    let hasFailed = false;
    try {
      await run.within(() => (this.#isFollowing ? withHooks(block, test) : test()));
    } catch (error) {
      hasFailed = true;
      annotate(error, run.notes());
      throw error;
    } finally {
      if (this.#run === run) {
        this.#run = undefined;
        await endTest(run, hasFailed);
      }
    }
  }

  #start(kind: 'test' | 'hook', scope: Scope): Run {
    this.#hasStarted = true;
    if (this.#run) endTestNow(this.#run, true);
    this.#run = undefined;
    setRunningFile(this.#file.scope);
    return startRun(kind, scope);
  }
}

/** In Deno's order: the last `afterEach` runs first, and all of them run even if the test or a `beforeEach` fails. */
async function withHooks(block: Block, test: Hook): Promise<void> {
  const blocks: Block[] = [];
  for (let each: Block | undefined = block; each; each = each.parent) blocks.unshift(each);
  const errors: unknown[] = [];
  const before = [...blocks.flatMap(({ beforeEach }) => beforeEach), test];
  for (const calls of [before, blocks.flatMap(({ afterEach }) => afterEach).reverse()]) {
    try {
      for (const call of calls) await call();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}
