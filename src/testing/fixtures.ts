import { Configuration } from '../config/configuration';
import { IllegalArgumentException, IllegalStateException } from '../errors/exceptions';
import { illegalArgument } from '../errors/illegal-argument';
import type { FileSystem } from '../file-system/file-system';
import { checkFixtureOptions, type FixtureOptions } from './fixture-options';
import { requireInterception } from './interception/installation';
import { showing } from './interception/view';
import { Layer } from './layer';
import type { Runner } from './runners/runner';
import { createStandIn } from './stand-in';

/** Declares the tests of one platform. `disk` stands for the running test's file system. */
export type PlatformBody = (disk: FileSystem) => void;

/** The options for every platform. */
export type PlatformOptions = Omit<FixtureOptions, 'configuration'>;

/** What every runner's entry offers. */
export interface Fixtures {
  /**
   * Gives each test of this file or `describe` block a fresh file system in memory, which `node:fs` reaches too.
   * @returns A file system that always stands for the running test's.
   */
  useFileSystem(this: void, options?: FixtureOptions): FileSystem;
  /** Declares the same tests three times: for the unix, osX and windows presets. */
  describeEachPlatform: {
    (title: string, body: PlatformBody): void;
    (title: string, options: PlatformOptions, body: PlatformBody): void;
  };
}

const PRESETS = ['unix', 'osX', 'windows'] as const;

/** @internal */
export class RunnerFixtures implements Fixtures {
  #standIn: FileSystem | undefined;

  constructor(private readonly runner: Runner) {}

  get standIn(): FileSystem {
    return (this.#standIn ??= createStandIn(() => this.runner.declaringScope()));
  }

  readonly useFileSystem = (options: FixtureOptions = {}): FileSystem => {
    checkFixtureOptions('useFileSystem()', options);
    const scope = this.runner.declaringScope();
    if (scope === undefined) {
      throw new IllegalStateException(
        'useFileSystem() was called while tests were running. Call it at the top of the file or in a describe ' +
          'block. Inside a test, use withFileSystem(options, action).',
      );
    }
    if (options.intercept ?? scope.settings?.intercept ?? true)
      requireInterception('useFileSystem()', options, this.runner);
    this.runner.followTests();
    scope.add(new Layer(options));
    return this.standIn;
  };

  readonly describeEachPlatform = (
    title: string,
    second: PlatformOptions | PlatformBody,
    third?: PlatformBody,
  ): void => {
    const [options, body] = typeof second === 'function' ? [{}, second] : [second, third];
    if (typeof body !== 'function') throw illegalArgument('describeEachPlatform(): body', 'a function', body);
    checkFixtureOptions('describeEachPlatform()', options);
    if ('configuration' in options) {
      throw new IllegalArgumentException('describeEachPlatform() chooses the configuration. Leave that option out.');
    }
    for (const preset of PRESETS) {
      const configuration = Configuration[preset]();
      this.runner.describe(`${title} (${preset})`, () => {
        const disk = this.useFileSystem({ ...options, configuration });
        const intercepts = this.runner.declaringScope()?.settings?.intercept;
        return intercepts ? showing(configuration, () => body(disk)) : body(disk);
      });
    }
  };
}
