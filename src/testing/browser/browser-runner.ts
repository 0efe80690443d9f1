import type { Configuration } from '../../engine/config/configuration';
import { IllegalStateException } from '../../engine/errors/exceptions';
import { illegalArgument } from '../../engine/errors/illegal-argument';
import type { FileSystem } from '../../engine/file-system/file-system';
import { newFileSystem } from '../../engine/file-system/new-file-system';
import { forEachPlatform } from '../fixture/each-platform';
import type { FixtureOptions } from '../fixture/fixture-options';
import type { Fixtures, PlatformBody, PlatformOptions } from '../fixture/fixtures';
import type { FileSystemFixture } from '../runners/vitest-fixture';
import { Block } from './block';
import { BrowserTest } from './browser-test';
import { followingFileSystem, followingModules } from './following';

/** A file, a `describe` block or a test, as Vitest has it. */
export interface Task {
  readonly type: string;
  readonly suite?: Task;
  readonly tasks?: readonly Task[];
  readonly concurrent?: boolean;
  readonly result?: { readonly state: string; readonly errors?: readonly unknown[] };
}

/** The parts of Vitest that the runner uses. */
export interface BrowserVitest {
  describe(title: string, body: () => void): unknown;
  /** The `describe` block whose tests are being declared. None at the top of a file. */
  declaringSuite(): Task | undefined;
  hooksOf(suite: Task): {
    readonly aroundAll: ((runSuite: () => Promise<void>) => Promise<void>)[];
    readonly aroundEach: ((runTest: () => Promise<void>, context: { task: Task }) => Promise<void>)[];
  };
  testPath(): string | undefined;
}

interface TestFile {
  readonly path: string | undefined;
  /** Takes the calls that modules make as they load. */
  readonly loading: Block;
  readonly root: Block;
}

const NO_CONTEXT =
  'A browser has no AsyncLocalStorage, so heapfs could not tell which of them makes a call to node:fs.';

/** Gives the tests of Vitest's browser mode their file systems, one test at a time. */
export class BrowserRunner implements Fixtures {
  /** `node:fs` and `node:path`. */
  readonly modules: Pick<FileSystem, 'fs' | 'path'>;
  readonly #standIn: FileSystem;
  readonly #vitest: BrowserVitest;
  readonly #configuration: Configuration;
  readonly #blocks = new WeakMap<Task, Block>();
  /** Without isolation, one page loads several files in turn. */
  #file: TestFile | undefined;
  /** The innermost block or test that is running. None while the file loads. */
  #running: Block | BrowserTest | undefined;
  #isInWithFileSystem = false;

  constructor(vitest: BrowserVitest, configuration: Configuration) {
    this.#vitest = vitest;
    this.#configuration = configuration;
    const ofModules = (): FileSystem => (this.#running ?? this.#currentFile().loading).fileSystem;
    this.modules = followingModules(newFileSystem(configuration), ofModules);
    const ofTest = (): FileSystem => this.#running?.fileSystem ?? this.#closedPreview();
    const { path } = followingModules(newFileSystem(configuration), ofTest);
    this.#standIn = followingFileSystem({ fs: this.modules.fs, path }, ofTest);
  }

  readonly useFileSystem = (options: FixtureOptions = {}): FileSystem => {
    if (this.#running) {
      throw new IllegalStateException(
        'useFileSystem() was called while tests were running. Call it at the top of the file or in a describe ' +
          'block. Inside a test, use withFileSystem(options, action).',
      );
    }
    this.#blockOf(this.#vitest.declaringSuite()).add('useFileSystem()', options);
    return this.#standIn;
  };

  readonly describeEachPlatform = (
    title: string,
    second: PlatformOptions | PlatformBody,
    third?: PlatformBody,
  ): void => {
    forEachPlatform([title, second, third], (ownTitle, options, body) => {
      this.#vitest.describe(ownTitle, () => body(this.useFileSystem(options)));
    });
  };

  readonly fileSystemFixture = (options: FixtureOptions = {}): FileSystemFixture => {
    new Block(this.#configuration).add('fileSystemFixture()', options);
    // eslint-disable-next-line no-empty-pattern -- Vitest insists on a pattern in the place of the fixtures.
    const setUp: FileSystemFixture[0] = ({}, use) => {
      (this.#running as BrowserTest).block.add('fileSystemFixture()', options);
      return use(this.#standIn);
    };
    return [setUp, { auto: true }];
  };

  readonly withFileSystem = <T>(options: FixtureOptions, action: (disk: FileSystem) => T): T => {
    const test = new BrowserTest(new Block(this.#configuration));
    test.block.add('withFileSystem()', options);
    if (typeof action !== 'function') throw illegalArgument('withFileSystem(): action', 'a function', action);
    if (this.#isInWithFileSystem)
      throw new IllegalStateException(`Two calls of withFileSystem() cannot run at once. ${NO_CONTEXT}`);
    const outer = this.#running;
    const end = (hasFailed: boolean): void => {
      // A test that timed out has ended before its action.
      if (this.#running === test) [this.#running, this.#isInWithFileSystem] = [outer, false];
      test.end(hasFailed);
    };
    const fail = (error: unknown): never => {
      test.explain(error);
      end(true);
      throw error;
    };
    const succeed = (value: unknown): Promise<unknown> => test.letCallsFinish().then(() => (end(false), value));

    [this.#running, this.#isInWithFileSystem] = [test, true];
    let result: T;
    try {
      result = action(test.fileSystem);
    } catch (error) {
      return fail(error);
    }
    // `T` is a promise here.
    if (typeof Reflect.get(Object(result) as object, 'then') === 'function')
      return Promise.resolve(result).then(succeed, fail) as T;
    end(false);
    return result;
  };

  /** Runs a whole test file. A `beforeAll` writes to its own block, which the tests inside it then start from. */
  aroundFile(file: Task, runFile: () => Promise<void>): Promise<void> {
    const tasks = [...file.tasks!];
    for (const task of tasks.values()) {
      // The tests of a concurrent block are refused one by one.
      if (task.type !== 'suite' || isConcurrent(task)) continue;
      for (const inner of task.tasks!) tasks.push(inner);
      this.#vitest.hooksOf(task).aroundAll.unshift((runSuite) => this.#within(this.#blockOf(task), runSuite));
    }
    // A hook that `aroundEach` adds would run only after the test's automatic fixtures, which may use `node:fs`.
    this.#vitest.hooksOf(file).aroundEach.unshift((runTest, { task }) => this.#aroundTest(task, runTest));
    return this.#within(this.#blockOf(undefined), runFile);
  }

  async #aroundTest(task: Task, runTest: () => Promise<void>): Promise<void> {
    if (isConcurrent(task))
      throw new IllegalStateException(
        `Concurrent tests do not work in browser mode. ${NO_CONTEXT} Run them one by one.`,
      );
    const test = new BrowserTest(new Block(this.#blockOf(task.suite)));
    await this.#within(test, () => runTest().then(() => test.letCallsFinish()));
    const hasFailed = task.result?.state === 'fail';
    if (hasFailed) test.explain(task.result.errors?.at(-1));
    test.end(hasFailed);
  }

  async #within(running: Block | BrowserTest, action: () => Promise<void>): Promise<void> {
    const outer = this.#running;
    this.#running = running;
    try {
      await action();
    } finally {
      [this.#running, this.#isInWithFileSystem] = [outer, false];
    }
  }

  #currentFile(): TestFile {
    const path = this.#vitest.testPath();
    if (this.#file && this.#file.path === path) return this.#file;
    const loading = new Block(this.#configuration);
    return (this.#file = { path, loading, root: new Block(loading) });
  }

  #blockOf(suite: Task | undefined): Block {
    if (suite === undefined) return this.#currentFile().root;
    if (!this.#blocks.has(suite)) this.#blocks.set(suite, new Block(this.#blockOf(suite.suite)));
    return this.#blocks.get(suite)!;
  }

  /** While tests are declared, paths can be made and joined, but no file can be written and lost. */
  #closedPreview(): FileSystem {
    const fileSystem = this.#blockOf(this.#vitest.declaringSuite()).preview();
    fileSystem.cwd();
    fileSystem.close();
    return fileSystem;
  }
}

function isConcurrent(task: Task | undefined): boolean {
  return task !== undefined && (task.concurrent === true || isConcurrent(task.suite));
}
