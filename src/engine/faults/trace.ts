import { requireOptions, requireString } from '../errors/illegal-argument';
import type { Listener, Observer } from './observer';
import { describeOperation, isChange, type TracedOperation } from './operation';
import { absolutePath, realPathOf } from './reported-paths';
import { compileSelector, type Selector } from './selector';

/** The operations of a file system, from `trace()` until `stop()`. */
export class Trace implements Iterable<TracedOperation>, Disposable {
  readonly #observer: Observer;
  readonly #operations: TracedOperation[] = [];
  readonly #listener: Listener = { after: (operation) => void this.#operations.push(operation) };

  /** @internal */
  constructor(observer: Observer) {
    this.#observer = observer;
    observer.listeners.add(this.#listener);
  }

  /** All so far, oldest first. */
  get operations(): TracedOperation[] {
    return [...this.#operations];
  }

  /** Those that the selector chooses, as a fault rule would. */
  filter(selector: Selector): TracedOperation[] {
    requireOptions('trace.filter()', selector, ['op', 'path']);
    return this.#operations.filter(compileSelector('trace.filter()', selector, this.#observer.provider));
  }

  /** Each time that a matching file was opened for reading. */
  reads(path?: Selector['path']): TracedOperation[] {
    return this.filter({ op: 'open', path }).filter(({ flags = '', code }) => !code && /^r|\+$/.test(flags));
  }

  /** The operations that succeeded and are of a kind that changes files. */
  changes(): TracedOperation[] {
    return this.#operations.filter(isChange);
  }

  /** The changes that lie neither in nor at one of these directories. It goes by where links really led. */
  changesOutside(...directories: string[]): TracedOperation[] {
    const { provider } = this.#observer;
    const { names, pathType } = provider.configuration;
    const asPrefix = (path: string): string => names.canonical(pathType.childOf(path, ''));
    const prefixes = directories.map((directory) => {
      requireString('Each directory', directory);
      return asPrefix(realPathOf(provider, absolutePath(provider, directory), true));
    });
    const isOutside = (path: string): boolean => !prefixes.some((prefix) => asPrefix(path).startsWith(prefix));
    return this.changes().filter(
      ({ op, realPath, realTo = realPath }) => isOutside(realTo) || (op === 'rename' && isOutside(realPath)),
    );
  }

  /** Forgets what it has recorded so far. */
  clear(): void {
    this.#operations.length = 0;
  }

  /** Ends the recording, and keeps what it has. */
  stop(): void {
    this.#observer.listeners.delete(this.#listener);
  }

  /** One line for each operation. */
  toString(): string {
    return this.#operations.map(describeOperation).join('\n');
  }

  [Symbol.iterator](): Iterator<TracedOperation> {
    return this.operations.values();
  }

  [Symbol.dispose](): void {
    this.stop();
  }
}
