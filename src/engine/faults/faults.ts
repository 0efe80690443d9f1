import { UnsupportedOperationException } from '../errors/exceptions';
import { requireInteger } from '../errors/illegal-argument';
import type { MemoryStore } from '../memory/memory-store';
import { Fault, type FaultRule } from './fault';
import type { Observer } from './observer';

/** Makes a file system misbehave. Its rules are its own: a fork starts with none. */
export class Faults {
  readonly #observer: Observer;
  readonly #memory: MemoryStore | undefined;
  #ruleCount = 0;

  /** @internal */
  constructor(observer: Observer, memory: MemoryStore | undefined) {
    this.#observer = observer;
    this.#memory = memory;
  }

  /**
   * Adds a rule. Every rule counts each operation that it matches. If several fail one, the oldest gives the code.
   * @throws `IllegalArgumentException` if the rule could never work. The message lists the allowed values.
   * @example
   * const fault = disk.faults.inject({ op: 'write', path: '*.log', code: 'ENOSPC', after: 1 });
   * disk.fs.appendFileSync('app.log', 'first');
   * assert.throws(() => disk.fs.appendFileSync('app.log', 'second'), { code: 'ENOSPC' });
   * assert.equal(fault.hits, 1);
   * fault.remove();
   */
  inject(rule: FaultRule): Fault {
    const { provider, faults } = this.#observer;
    const seed = provider.configuration.seed + this.#ruleCount++;
    const fault: Fault = new Fault(rule, provider, seed, () => faults.delete(fault));
    faults.add(fault);
    return fault;
  }

  /** Removes every rule. */
  clear(): void {
    for (const fault of this.#observer.faults) fault.remove();
  }

  /**
   * Changes the capacity, which is rounded down to whole blocks. Below what is in use, files stay and none can grow.
   * @throws `IllegalArgumentException` unless `bytes` is a whole number, 0 or more.
   * @throws `UnsupportedOperationException` if the file system is not in memory.
   * @example
   * disk.faults.setMaxSize(0);
   * assert.throws(() => disk.fs.writeFileSync('a.txt', 'text'), { code: 'ENOSPC' });
   */
  setMaxSize(bytes: number): void {
    const { disk } = this.#store('setMaxSize()').tree;
    disk.maxBlockCount = Math.floor(requireInteger('maxSize', bytes, 0) / disk.blockSize);
  }

  /**
   * Changes how many files may be open at once. Those that are open stay so.
   * @throws `IllegalArgumentException` unless `count` is a whole number, 0 or more.
   * @throws `UnsupportedOperationException` if the file system is not in memory.
   * @example
   * disk.faults.setMaxOpenFiles(1);
   * disk.fs.openSync('a.txt', 'w');
   * assert.throws(() => disk.fs.openSync('b.txt', 'w'), { code: 'EMFILE' });
   */
  setMaxOpenFiles(count: number): void {
    this.#store('setMaxOpenFiles()').maxOpenFiles = requireInteger('maxOpenFiles', count, 0);
  }

  #store(action: string): MemoryStore {
    if (this.#memory) return this.#memory;
    throw new UnsupportedOperationException(
      `${action} needs a file system in memory. Inject ENOSPC or EMFILE instead.`,
    );
  }
}
