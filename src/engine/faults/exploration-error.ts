import { describeOperation, type TracedOperation } from './operation';

const LINES_SHOWN = 20;

/** A check failed in one of the states that an explorer led to. `cause` is what the check threw. */
export class ExplorationError extends Error {
  override name = 'ExplorationError';

  /** @internal */
  constructor(
    situation: string,
    /** The operation that failed, or the last before the crash. */
    readonly operation: TracedOperation | undefined,
    /** The operations before that one. */
    readonly trace: readonly TracedOperation[],
    /** Give it as `replay` to try this case alone. */
    readonly seed: string,
    cause: unknown,
  ) {
    const lines = trace.map((each, index) => `  ${index + 1}. ${describeOperation(each)}`).slice(-LINES_SHOWN);
    if (operation) lines.push(`> ${trace.length + 1}. ${describeOperation(operation)}`);
    const complaint = typeof cause === 'object' && cause !== null && 'message' in cause ? cause.message : cause;
    const paragraphs = [
      `The check fails after ${situation}.`,
      lines.join('\n'),
      String(complaint),
      `To try this case alone, pass replay: '${seed}'.`,
    ];
    super(paragraphs.join('\n\n'), { cause });
  }
}
