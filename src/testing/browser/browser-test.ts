import { describeOperation } from '../../engine/faults/operation';
import type { Trace } from '../../engine/faults/trace';
import type { FileSystem } from '../../engine/file-system/file-system';
import { setImmediate } from '../../runtime/timers';
import { annotate } from '../diagnostics/annotate';
import { Leaks } from '../diagnostics/leaks';
import type { Block } from './block';

/** How many turns of the event loop a stream or a `close` that is under way gets, before its file counts as left open. */
const TURNS_TO_FINISH = 32;
const TRACED_LIMIT = 200;

/** One run of a test or of `withFileSystem`. It keeps what `failOnLeaks`, `trace` and `printTree` need. */
export class BrowserTest {
  #used: { readonly fileSystem: FileSystem; readonly leaks?: Leaks; readonly trace?: Trace } | undefined;

  constructor(readonly block: Block) {}

  get fileSystem(): FileSystem {
    const { block } = this;
    const { fileSystem } = block;
    if (this.#used?.fileSystem !== fileSystem) {
      const leaks = block.option('failOnLeaks') ? new Leaks(fileSystem) : undefined;
      this.#used = { fileSystem, leaks, trace: block.option('trace') ? fileSystem.trace() : undefined };
    }
    return fileSystem;
  }

  /** Adds to the message of the test's error what the options ask for. */
  explain(error: unknown): void {
    const notes: string[] = [];
    const operations = this.#used?.trace?.operations.slice(-TRACED_LIMIT).map(describeOperation);
    if (operations) notes.push(['The last operations on the test’s file system:', ...operations].join('\n  '));
    if (this.block.option('printTree') && this.fileSystem.isOpen())
      notes.push(`The test’s files:\n${this.fileSystem.toTree()}`);
    annotate(error, notes);
  }

  async letCallsFinish(): Promise<void> {
    const fileSystem = this.#used?.fileSystem;
    const hasOpenFiles = (): unknown => fileSystem?.isOpen() && fileSystem.processState.descriptors.inUse().length;
    for (let turn = 0; turn < TURNS_TO_FINISH && hasOpenFiles(); turn++) await new Promise(setImmediate);
  }

  /** Stops its watchers. A test that has failed already is not blamed for leaks too. */
  end(hasFailed: boolean): void {
    if (!this.#used?.fileSystem.isOpen()) return;
    const { fileSystem, leaks } = this.#used;
    const error = leaks?.toError();
    fileSystem.processState.close();
    fileSystem.faceIfUsed?.close();
    if (error && !hasFailed) throw error;
  }
}
