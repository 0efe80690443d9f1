import { Failure } from '../errors/failure';
import type { Provider } from '../provider/provider';
import { blocking, canWait, once, waitFor } from '../provider/waiting';
import type { Fault } from './fault';
import type { Operation, OperationName, TracedOperation } from './operation';
import { absolutePath, realPathOf } from './reported-paths';

/** Is told of each operation. It must not call the file system's `fs` or `Files`. */
export interface Listener {
  before?(operation: Operation): void;
  opened?(file: { revoke(): void }): void;
  /** @param file Set if the operation is on an open file. */
  after?(operation: TracedOperation, file: OperationRequest['file']): void;
}

/** An operation as a primitive's caller gives it. */
export interface OperationRequest extends Pick<Operation, 'to' | 'flags' | 'size'> {
  readonly op: OperationName;
  readonly path: string;
  /** Whether a link at the end of `path` is followed. */
  readonly follow?: boolean;
  /** For an open file, whose `path` is absolute already. */
  readonly realPath?: string;
  readonly file?: { readonly inode: number | undefined; readonly isSynchronous: boolean };
}

/** Node's names for the operations that it calls otherwise. The platform chooses an error code by these. */
const SYSCALLS: Partial<Record<OperationName, string>> = {
  truncate: 'ftruncate',
  readdir: 'scandir',
  copy: 'copyfile',
};

/** Runs one provider's primitives under its rules, tells listeners, and journals them for a call that waits. */
export class Observer {
  readonly faults = new Set<Fault>();
  readonly listeners = new Set<Listener>();

  constructor(readonly provider: Provider) {}

  /** Whether it has neither rules nor listeners, so that nobody needs an operation's paths. */
  get isIdle(): boolean {
    return this.faults.size === 0 && this.listeners.size === 0;
  }

  /** @param action Takes the most bytes that it may move. */
  perform<T>(request: OperationRequest, action: (limit: number) => T | Failure): T | Failure {
    return once(request.op, () => {
      const { operation, struck } = once('rules', () => this.#consult(request));
      for (const fault of struck) if (fault.waits) waitFor(() => fault.wait());

      const failure = struck.find((fault) => fault.failure)?.failure;
      const limit = Math.min(...struck.map((fault) => fault.limit));
      if (operation) for (const listener of this.listeners) listener.before?.(operation);
      // As in a kernel, a descriptor is gone even if closing it fails.
      if (failure && request.op === 'close') action(limit);
      const result = failure ?? action(limit);
      if (operation) this.#report(request, operation, result, failure !== undefined || limit < Infinity);
      return result;
    });
  }

  #consult(request: OperationRequest): { operation?: Operation; struck: Fault[] } {
    if (this.isIdle) return { struck: [] };
    const operation = this.#describe(request);
    const mayWait = canWait();
    return {
      operation,
      struck: blocking(() => [...this.faults].filter((fault) => fault.strikes(operation, mayWait))),
    };
  }

  #describe({ op, path, follow = false, realPath, to, flags, size }: OperationRequest): Operation {
    return {
      op,
      path: absolutePath(this.provider, path),
      realPath: realPath ?? realPathOf(this.provider, path, follow),
      ...(to !== undefined && { to: absolutePath(this.provider, to), realTo: realPathOf(this.provider, to, false) }),
      ...(flags !== undefined && { flags }),
      ...(size !== undefined && { size }),
    };
  }

  #report({ op, file }: OperationRequest, operation: Operation, result: unknown, isInjected: boolean): void {
    if (this.listeners.size === 0) return;
    const isFailure = result instanceof Failure;
    const traced: TracedOperation = {
      ...operation,
      ...(isFailure && { code: this.provider.platform.errors.codeOf(SYSCALLS[op] ?? op, result) }),
      ...(typeof result === 'number' && { bytes: result }),
      ...(isInjected && { injected: true }),
    };
    for (const listener of this.listeners) listener.after?.(traced, file);
  }
}
