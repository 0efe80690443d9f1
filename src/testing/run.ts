import type { Readable, Writable } from 'node:stream';
import { describeOperation } from '../faults/operation';
import type { Trace } from '../faults/trace';
import type { FileSystem } from '../file-system/file-system';
import { setImmediate } from '../provider/event-loop';
import type { Layer } from './layer';
import { Leaks } from './leaks';
import { RecentPaths } from './recent-paths';
import type { Scope, ScopeSettings } from './scope';

/** How many turns of the event loop a stream or a `close` that is under way gets, before its file counts as left open. */
const TURNS_TO_FINISH = 32;
const TRACED_LIMIT = 200;

/** One run of a test with its `beforeEach` and `afterEach` hooks, or of a `beforeAll` or an `afterAll` hook. */
export class Run {
  /** `undefined` if it keeps the real disk and has no file system. */
  settings: ScopeSettings | undefined;
  readonly recentPaths = new RecentPaths();
  /** The streams of `node:fs` that it has opened and that have not closed. */
  readonly streams = new Set<Readable | Writable>();
  /** Whether what it left open has been closed. */
  isClosed = false;
  /** Its first call that changed the real disk. */
  realChange: string | undefined;
  #fileSystem: FileSystem | undefined;
  #leaks: Leaks | undefined;
  #trace: Trace | undefined;

  /**
   * @param scope A test has one of its own. A hook has that of its block, which outlives it.
   * @param outer The run that this one is a part of, as a subtest is.
   */
  constructor(
    readonly kind: 'test' | 'hook',
    readonly scope: Scope,
    readonly outer?: Run,
  ) {
    this.settings = scope.settings;
  }

  /** Only for a run that has settings. */
  get fileSystem(): FileSystem {
    return this.#fileSystem ?? this.#takeFileSystem();
  }

  /** For a test that says what it needs only once it runs. */
  add(layer: Layer): void {
    this.scope.add(layer);
    this.settings = this.scope.settings;
    this.#fileSystem = this.#leaks = this.#trace = undefined;
  }

  /** What could help to explain why it failed. */
  get notes(): string[] {
    const trace = this.settings?.trace ? [describeTrace(this.#trace)] : [];
    return [...trace, ...(this.#fileSystem ? this.recentPaths.hints(this.#fileSystem) : [])];
  }

  /** Whether a file is open, which a call that is under way may yet close. */
  get hasOpenFiles(): boolean {
    if (!this.#fileSystem?.isOpen()) return false;
    return (
      this.streams.size > 0 || this.#leaks?.hasOpenFiles || this.#fileSystem.processState.descriptors.inUse().length > 0
    );
  }

  /** Whether ending it now would neither wait nor fail. */
  get endsQuietly(): boolean {
    return !this.#leaks && !this.hasOpenFiles && !this.#fileSystem?.faceIfUsed?.cleanUps.size;
  }

  async letCallsFinish(): Promise<void> {
    for (let turn = 0; turn < TURNS_TO_FINISH && this.hasOpenFiles; turn++) await new Promise(setImmediate);
  }

  /**
   * Closes what the test left open. The file system itself stays open, for the calls that the test's timers still make.
   * @returns The error to fail the test with, if `failOnLeaks` asks for one.
   */
  closeWhatIsOpen(): Error | undefined {
    const fileSystem = this.#fileSystem;
    if (!fileSystem?.isOpen()) return undefined;
    const error = this.#leaks?.toError();
    const state = fileSystem.processState;
    this.isClosed = true;
    for (const stream of this.streams) stream.destroy();
    for (const descriptor of state.descriptors.inUse()) {
      state.descriptors.get(descriptor)?.close();
      state.descriptors.remove(descriptor);
    }
    state.close();
    fileSystem.faceIfUsed?.close();
    return error;
  }

  #takeFileSystem(): FileSystem {
    const { fileSystem } = this.scope;
    if (this.kind === 'test' && this.settings?.failOnLeaks) this.#leaks = new Leaks(fileSystem);
    if (this.kind === 'test' && this.settings?.trace) this.#trace = fileSystem.trace();
    return (this.#fileSystem = fileSystem);
  }
}

function describeTrace(trace: Trace | undefined): string {
  const all = trace?.operations ?? [];
  if (all.length === 0) return 'The test did nothing on its file system.';
  const title = all.length > TRACED_LIMIT ? `The last ${TRACED_LIMIT} of ${all.length} operations` : 'The operations';
  return [`${title} on the test’s file system:`, ...all.slice(-TRACED_LIMIT).map(describeOperation)].join('\n  ');
}
