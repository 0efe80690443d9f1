import { IllegalStateException } from '../../engine/errors/exceptions';
import { printError } from '../../interception/escapes';
import { endTest, originatingRun, setRunningFile } from '../fixture/current-run';
import { startLoadingFile, startRun, stopRun, withEnd } from '../fixture/current-run';
import type { FixtureOptions } from '../fixture/fixture-options';
import type { Run } from '../fixture/run';
import { Scope } from '../fixture/scope';
import { refuseFollow } from './refuse-follow';
import type { Runner } from './runner';

type Declare = (...args: unknown[]) => unknown;
type Rest = () => Promise<void>;

/** What Bun makes of a file or a `describe` block. */
interface Suite {
  readonly suite?: Suite;
  readonly file: Suite;
}

interface Task extends Suite {
  readonly result?: { readonly state: string };
}

/** The parts of `bun:test` that the runner uses. Bun insists that a hook takes its context apart where it names it. */
export interface BunTest {
  describe: Declare;
  xdescribe: Declare;
  beforeEach(hook: () => void): void;
  aroundEach(hook: (rest: Rest, context: { task: Task }) => Promise<void>): void;
  aroundAll(hook: (rest: Rest, context: object, suite: Suite) => Promise<void>): void;
}

const UNKNOWN_BLOCK =
  'heapfs cannot tell which tests useFileSystem() is for. Call it in a test file, at the top or in a describe ' +
  'block from bun:test, and not in a preload.';

/** A file or a `describe` block. While it runs, and none of its tests or blocks does, the calls are its hooks'. */
class Block {
  readonly scope: Scope;
  #hooks: Run | undefined;
  #runningChildren = 0;
  #isOver = false;

  constructor(readonly parent?: Block) {
    this.scope = new Scope(parent?.scope);
  }

  async run(rest: Rest): Promise<void> {
    try {
      await this.#startHooks().within(rest);
    } finally {
      this.#isOver = true;
      stopRun(this.#hooks!);
    }
  }

  async runChild(rest: Rest): Promise<void> {
    if (this.#runningChildren++ === 0) stopRun(this.#hooks!);
    try {
      await rest();
    } finally {
      // After an uncaught error, Bun goes on without waiting for a test to end.
      if (--this.#runningChildren === 0 && !this.#isOver) this.#startHooks();
    }
  }

  #startHooks(): Run {
    return (this.#hooks = startRun('hook', this.scope));
  }
}

/** Runs each test of `bun test` as a `Run`, by Bun's `aroundEach`. One process loads and runs the files one by one. */
export class BunRunner implements Runner {
  readonly entry = 'heapfs/bun';
  readonly setupAdvice = 'Run: bun test --preload heapfs/bun/setup';

  readonly #bun: BunTest;
  readonly #loadingFile: () => string;
  readonly #blocks = new WeakMap<Suite, Block>();
  #file: { readonly path: string; readonly block: Block; isHooked: boolean; suite?: Suite } | undefined;
  /** The block whose body is running. Bun runs it after the body around it has ended. */
  #declaring: Block | undefined;
  /** The file with a file system at its top, while Bun runs it. Bun takes a preload for a part of the first file. */
  #fileInMemory: Suite | undefined;
  #isJoined = false;

  /** @param loadingFile Gives the path of the file that Bun is loading or running. */
  constructor(bun: BunTest, loadingFile: () => string) {
    this.#bun = bun;
    this.#loadingFile = loadingFile;
  }

  /** Follows every test from now on, also those that keep the real disk. In a preload, that holds for all files. */
  join(): void {
    if (this.#isJoined) return;
    this.#isJoined = true;
    const bun = this.#bun;
    bun.describe = this.#wrapDescribe(bun.describe);
    bun.xdescribe = this.#wrapDescribe(bun.xdescribe);
    bun.aroundEach((rest, { task }) => this.#runTest(rest, task));
  }

  obstacle(): undefined {}

  checkOptions(caller: string, options: FixtureOptions): void {
    refuseFollow(caller, options, 'Bun');
  }

  describe(title: string, body: () => void): void {
    this.join();
    this.#bun.describe(title, body);
  }

  declaringScope(): Scope | undefined {
    if (originatingRun()?.showsSystem) return undefined;
    if (this.#declaring) return this.#declaring.scope;
    const { block, suite } = this.#currentFile();
    return suite ? undefined : block.scope;
  }

  followTests(): void {
    const block = this.#blockAround();
    // eslint-disable-next-line no-empty-pattern -- See `BunTest`.
    this.#bun.aroundAll((rest, {}, suite) => {
      if (this.#blocks.get(suite) !== block) throw new IllegalStateException(UNKNOWN_BLOCK);
      return rest();
    });
    this.#bun.beforeEach(() => {
      if (originatingRun()?.kind === 'test') return;
      throw new IllegalStateException(`heapfs cannot follow this test without its preload. ${this.setupAdvice}`);
    });
  }

  #currentFile(): { readonly block: Block; isHooked: boolean; suite?: Suite } {
    const path = this.#loadingFile();
    if (this.#file?.path !== path) this.#file = { path, block: new Block(), isHooked: false };
    return this.#file;
  }

  /** The block that is being declared. A file gets its hook only once it needs one. */
  #blockAround(): Block {
    if (this.#declaring) return this.#declaring;
    const file = this.#currentFile();
    if (file.isHooked) return file.block;
    file.isHooked = true;
    // eslint-disable-next-line no-empty-pattern -- See `BunTest`.
    this.#bun.aroundAll(async (rest, {}, suite) => {
      if (suite !== suite.file) return rest();
      this.#blocks.set((file.suite = suite), file.block);
      if (file.block.scope.settings) this.#fileInMemory ??= suite;
      setRunningFile(file.block.scope);
      try {
        await file.block.run(rest);
      } finally {
        if (this.#fileInMemory === suite) this.#fileInMemory = undefined;
        this.#file = undefined;
        startLoadingFile();
      }
    });
    return file.block;
  }

  /** Wraps `describe`, and all that leads from it, such as `describe.concurrent.each(rows)`. */
  #wrapDescribe(declare: Declare, owner?: Declare): Declare {
    const wrap = (value: unknown, from?: Declare): unknown =>
      typeof value === 'function' ? this.#wrapDescribe(value as Declare, from) : value;
    // Bun's functions refuse a proxy as `this`.
    return new Proxy(declare, {
      get: (_, key): unknown =>
        key in Function.prototype ? Reflect.get(declare, key) : wrap(Reflect.get(declare, key), declare),
      apply: (_, _self, args: unknown[]): unknown => {
        const at = args.findLastIndex((each, index) => typeof each === 'function' && (index > 0 || !owner));
        return wrap(Reflect.apply(declare, owner, at < 0 ? args : args.with(at, this.#wrapBody(args[at] as Declare))));
      },
    });
  }

  #wrapBody(body: Declare): Declare {
    const parent = this.#blockAround();
    return new Proxy(body, {
      apply: (_, self, args): unknown => {
        const outer = this.#declaring;
        const block = (this.#declaring = new Block(parent));
        // eslint-disable-next-line no-empty-pattern -- See `BunTest`.
        this.#bun.aroundAll((rest, {}, suite) => {
          this.#blocks.set(suite, block);
          return parent.runChild(() => block.run(rest));
        });
        const leave = (): void => void (this.#declaring = outer);
        return withEnd((): unknown => Reflect.apply(body, self, args), leave);
      },
    });
  }

  #runTest(rest: Rest, task: Task): Promise<void> {
    if ((this.#fileInMemory ?? task.file) !== task.file) throw new IllegalStateException(UNKNOWN_BLOCK);
    let suite = task.suite;
    while (suite && !this.#blocks.has(suite)) suite = suite.suite;
    const block = this.#blocks.get(suite ?? task.file);
    const runTest = async (): Promise<void> => {
      const run = startRun('test', new Scope(block?.scope));
      try {
        await run.within(rest);
      } finally {
        const hasFailed = task.result?.state === 'fail';
        // Bun has printed the error by now.
        for (const note of hasFailed ? run.notes() : []) printError(`${note}\n`);
        await endTest(run, hasFailed);
      }
    };
    return block ? block.runChild(runTest) : runTest();
  }
}
