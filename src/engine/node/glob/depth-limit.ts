import type { Context } from '../context';
import type { GlobOptions } from './glob-options';

/** `maxDepth`. Each name on the way from the root counts, and so does each `..`. */
export class DepthLimit {
  readonly #context: Context;
  readonly #options: GlobOptions;

  constructor(context: Context, options: GlobOptions) {
    this.#context = context;
    this.#options = options;
  }

  includes(path: string): boolean {
    return this.#options.maxDepth === Infinity || this.#stepsTo(path).length <= this.#options.maxDepth;
  }

  /** An absolute pattern has to come down to the root first. */
  allowsEntering(path: string): boolean {
    if (this.#options.maxDepth === Infinity) return true;
    const steps = this.#stepsTo(path);
    const isAboveRoot = steps.length > 0 && steps.every((name) => name === '..');
    return (
      steps.length < this.#options.maxDepth || (isAboveRoot && this.#context.platform.paths.module.isAbsolute(path))
    );
  }

  #stepsTo(path: string): string[] {
    const context = this.#context;
    const options = this.#options;
    const { module } = context.platform.paths;
    const { canonical } = context.provider.configuration.names;
    const way = module.relative(
      canonical(context.resolve(options.root)),
      canonical(context.resolve(options.root, path)),
    );
    return way.split(module.sep).filter(Boolean);
  }
}
