import { realSystem } from '../../backends/host/real-system';
import type { Configuration } from '../../engine/config/configuration';
import { IllegalStateException } from '../../engine/errors/exceptions';
import { annotate } from '../diagnostics/annotate';
import {
  endRunningFile,
  endTest,
  endTestNow,
  setRunningFile,
  startLoadingFile,
  startRun,
  stopRun,
} from '../fixture/current-run';
import type { Run } from '../fixture/run';
import { Scope, ScopeTree } from '../fixture/scope';
import { leaveHost } from '../fixture/stay-on-host';
import { aroundMethod, findMocha } from './mocha-classes';
import type { Done, Mocha, MochaInstance, MochaRun, Runnable, Suite } from './mocha-classes';
import { keepOwnWorkOnHost } from './mocha-own-work';
import type { Runner } from './runner';

const OLDEST_VERSION = 8;
/** The events with which a suite announces what has been added to it. */
const ADDITIONS = new Set<unknown>(['suite', 'test', 'beforeAll', 'afterAll', 'beforeEach', 'afterEach']);

/** Stands for a test file, as a block between Mocha's root suite and what is at the top of that file. */
interface TestFile {
  readonly root: Suite;
  readonly path: string | undefined;
}

type Block = Suite | TestFile;

/** One try of a test, from its first hook to its last. */
interface Attempt {
  readonly test: Runnable;
  readonly run: Run;
  readonly file: Block;
  /** What the hooks at the top of other files have in the place of this test's files. */
  readonly spareScopes: Map<Block, Scope>;
  hasFailed: boolean;
}

/** Runs each test and hook of Mocha as a `Run`. Mocha has no hook that goes around a test, so its classes are patched. */
export class MochaRunner implements Runner {
  readonly entry = 'heapfs/mocha';
  readonly setupAdvice = 'Give Mocha --require heapfs/mocha/setup, or add that to "require" in its configuration.';
  /** Whether a test file imported the setup entry, together with modules that have the real `path`. */
  isSetUpLate: boolean | undefined;

  readonly #scopes = new ScopeTree<Block>((block) =>
    'path' in block ? block.root : block.parent && this.#around(block),
  );
  readonly #files = new WeakMap<Suite, Map<string | undefined, TestFile>>();
  /** For what is at the top of a file. Mocha itself notes no file for a hook, nor in the interface `exports`. */
  readonly #declaredIn = new WeakMap<Suite | Runnable, TestFile>();
  #isJoined = false;
  /** Before the first test file, what `--require` loads declares for all of them. */
  #declaring: TestFile | 'all files' | undefined = 'all files';
  #attempt: Attempt | undefined;

  obstacle(configuration: Configuration): string | undefined {
    if (!this.isSetUpLate || configuration.platform === realSystem().platform) return undefined;
    return `modules were loaded before the setup entry, and cannot be shown another platform. ${this.setupAdvice}`;
  }

  describe(title: string, body: () => void): void {
    let wasCalled = false;
    interfaceFunction('describe', 'suite')?.(title, () => ((wasCalled = true), body()));
    if (!wasCalled) throw new IllegalStateException('describeEachPlatform() needs Mocha’s interface bdd or tdd.');
  }

  declaringScope(): Scope | undefined {
    const file = this.#declaring;
    if (typeof file !== 'object') return file && this.#scopes.root;
    const suite = probe()?.parent;
    return this.#scopes.of(suite?.parent ? suite : file);
  }

  countDeclared(): number {
    const suite = probe()?.parent;
    return suite ? suite.tests.length + suite.suites.length : 0;
  }

  followTests(): void {
    if (this.#isJoined) return;
    const mocha = findMocha();
    if (mocha === undefined) {
      throw new IllegalStateException(
        'useFileSystem() of heapfs/mocha follows only the tests of Mocha, which is not running. Under another ' +
          'runner, use its own entry, such as heapfs/jest.',
      );
    }
    this.join(mocha);
    if (isSupported(mocha)) return;
    const { version = 'an older one' } = mocha.prototype;
    throw new IllegalStateException(`heapfs/mocha needs Mocha ${OLDEST_VERSION} or later, and this is ${version}.`);
  }

  get isLoadingFile(): boolean {
    return typeof this.#declaring === 'object';
  }

  /** An old version is refused only by `followTests`, since Mocha 7 hides an error from `--require`. */
  join(mocha: Mocha): void {
    if (this.#isJoined || !isSupported(mocha)) return;
    this.#isJoined = true;
    keepOwnWorkOnHost(mocha);
    this.#followDeclarations(mocha);
    this.#followRun(mocha);
  }

  #followDeclarations(mocha: Mocha): void {
    const late = probe();
    if (late) this.#declaring = this.#fileOf(rootOf(late.parent), late.file);

    aroundMethod<Suite, unknown[]>(mocha.Suite.prototype, 'emit', (call, suite, args) => {
      // Each cast is to what Mocha gives with that event.
      const [event, first, path, instance] = args as [unknown, Runnable, string, MochaInstance | undefined];
      if (event === 'pre-require') this.#startFile(suite, path);
      else if (event === 'post-require' && !instance?.options.delay) this.#declaring = undefined;
      else if (ADDITIONS.has(event) && !suite.parent && typeof this.#declaring === 'object')
        this.#declaredIn.set(first, this.#declaring);
      return call(...args);
    });
    // With `--parallel`, this process loads no test file.
    aroundMethod(mocha.prototype, 'run', (call, _, args) => {
      if (this.#declaring === 'all files') this.#declaring = undefined;
      return call(...args);
    });
  }

  #startFile(root: Suite, path: string): void {
    // A new root is another run in the same process, as in a worker or under `--watch`.
    if (!this.#files.has(root) && this.#declaring !== 'all files') startLoadingFile();
    this.#declaring = this.#fileOf(root, path);
  }

  #followRun({ Runner, Runnable }: Mocha): void {
    aroundMethod<MochaRun, unknown[]>(Runner.prototype, 'emit', (call, _, args) => {
      const [event, test] = args as [unknown, Runnable];
      if (event === 'start') this.#declaring = undefined;
      if (event === 'end') endRunningFile();
      if (event === 'test' || event === 'suite end') this.#abandonAttempt();
      const result = call(...args);
      // Mocha also announces the tests that it fails without running them.
      if (event === 'test' && test.state !== 'failed') this.#startAttempt(test);
      return result;
    });

    aroundMethod<Runnable, [Done]>(Runnable.prototype, 'run', (call, runnable, [done]) => {
      const attempt = this.#attempt;
      const ownRun = runnable.type === 'hook' ? this.#startHook(runnable) : undefined;
      const run = ownRun ?? attempt?.run;
      if (run === undefined) return call(done);
      return run.within(() =>
        call((error) => {
          if (error)
            annotate(
              error,
              leaveHost(() => run.notes()),
            );
          if (error && attempt) attempt.hasFailed = true;
          if (ownRun) stopRun(ownRun);
          // Mocha reports a test before its `afterEach` hooks. Without any, a leak can be the test's only result.
          if (runnable.type === 'hook' || hasAfterEach(runnable.parent)) return done(error);
          this.#endAttempt((leaks) => done(leaks ?? error));
        }),
      );
    });

    // It runs the `afterEach` hooks. If one fails, Mocha calls it again for the suites further out.
    aroundMethod<MochaRun, [string, Done]>(Runner.prototype, 'hookUp', (call, runner, [name, done]) =>
      call(name, (error, suite) => {
        const test = this.#attempt?.test;
        if (!test || (error && (suite as Suite).parent)) return done(error, suite);
        this.#endAttempt((leaks) => {
          if (leaks) runner.fail(test, leaks);
          done(error, suite);
        });
      }),
    );
  }

  #startAttempt(test: Runnable): void {
    const file = this.#enterFileOf(test);
    const run = leaveHost(() => startRun('test', new Scope(this.#scopes.of(this.#around(test)))));
    this.#attempt = { test, run, file, spareScopes: new Map(), hasFailed: false };
  }

  /** Nothing for a hook that is a part of the running test. */
  #startHook(hook: Runnable): Run | undefined {
    const block = this.#around(hook);
    const scope = this.#scopes.of(block);
    const attempt = this.#attempt;
    if (attempt === undefined) return (this.#enterFileOf(hook), leaveHost(() => startRun('hook', scope)));
    // Mocha calls the hooks at the top of each file for the tests of all files.
    if (!('path' in block) || block === attempt.file || scope.settings === scope.parent?.settings) return undefined;
    const spare = attempt.spareScopes.get(block) ?? new Scope(scope);
    attempt.spareScopes.set(block, spare);
    return leaveHost(() => startRun('hook', spare, attempt.run));
  }

  /** @param then Gets the error that `failOnLeaks` asks for, if any. */
  #endAttempt(then: (leaks?: unknown) => void): void {
    const { run, hasFailed } = this.#attempt!;
    this.#attempt = undefined;
    let ending: Promise<void> | undefined;
    try {
      ending = leaveHost(() => endTest(run, hasFailed));
    } catch (leaks) {
      return then(leaks);
    }
    if (ending) ending.then(() => then(), then);
    else then();
  }

  /** For a test that Mocha gave up without its `afterEach` hooks. */
  #abandonAttempt(): void {
    const run = this.#attempt?.run;
    this.#attempt = undefined;
    if (run) leaveHost(() => endTestNow(run, true));
  }

  /** @returns The file, or the root for a hook that belongs to none. */
  #enterFileOf(runnable: Runnable): Block {
    let block = this.#around(runnable);
    while (!('path' in block) && block.parent) block = this.#around(block);
    setRunningFile(this.#scopes.of(block));
    return block;
  }

  /** Not for the root. */
  #around(node: Suite | Runnable): Block {
    const parent = node.parent!;
    if (parent.parent) return parent;
    const isHook = 'type' in node && node.type === 'hook';
    return this.#declaredIn.get(node) ?? (isHook ? parent : this.#fileOf(parent, node.file));
  }

  #fileOf(root: Suite, path: string | undefined): TestFile {
    const files = this.#files.get(root) ?? new Map<string | undefined, TestFile>();
    const file = files.get(path) ?? { root, path };
    this.#files.set(root, files.set(path, file));
    return file;
  }
}

function isSupported({ prototype }: Mocha): boolean {
  return parseInt(prototype.version ?? '') >= OLDEST_VERSION;
}

function interfaceFunction(bdd: string, tdd: string): ((title: string, body?: () => void) => unknown) | undefined {
  return (Reflect.get(globalThis, bdd) ?? Reflect.get(globalThis, tdd)) as ReturnType<typeof interfaceFunction>;
}

/** Mocha does not say which suite is being declared, so this declares a test and takes it back. */
function probe(): Runnable | undefined {
  const test = interfaceFunction('it', 'test')?.('heapfs') as Runnable | undefined;
  return test?.parent?.tests.at(-1) === test ? test?.parent.tests.pop() : undefined;
}

function rootOf(suite: Suite): Suite {
  while (suite.parent) suite = suite.parent;
  return suite;
}

function hasAfterEach(innermost: Suite): boolean {
  for (let suite: Suite | undefined = innermost; suite; suite = suite.parent)
    if (suite.getHooks('afterEach').length > 0) return true;
  return false;
}
