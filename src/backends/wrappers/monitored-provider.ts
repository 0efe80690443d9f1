import { Failure } from '../../engine/errors/failure';
import type { OpenFile, OpenOptions, Provider } from '../../engine/provider/provider';
import { blocking } from '../../engine/provider/waiting';
import { ForwardingFile, type FilePrimitive } from '../../engine/provider/forwarding-file';
import { ForwardingProvider, type PathCall } from '../../engine/provider/forwarding-provider';

/** One operation that has ended. A property that does not apply is absent. */
export interface MonitorEvent {
  /** The method of `Provider` or `OpenFile`. */
  readonly primitive: PathCall['primitive'] | FilePrimitive;
  /** As the provider got it. For an open file, the path by which it was opened. */
  readonly path: string;
  /** The new name, for `rename`, `copyFile` and `createLink`. */
  readonly destination?: string;
  /** How many were read or written. */
  readonly bytes?: number;
  /** Why it failed. */
  readonly failure?: Failure;
}

type Report = (event: MonitorEvent, result: unknown) => void;

/** Tells a listener of each operation, as it ends. */
export class MonitoredProvider extends ForwardingProvider {
  readonly #report: Report;

  constructor(inner: Provider, listener: (event: MonitorEvent) => void) {
    super(inner);
    this.#report = (event, result) => {
      const outcome = result instanceof Failure ? { failure: result } : typeof result === 'number' && { bytes: result };
      blocking(() => listener({ ...event, ...outcome }));
    };
  }

  protected override around<T>({ primitive, path, destination }: PathCall, proceed: () => T | Failure): T | Failure {
    const result = proceed();
    this.#report(destination === undefined ? { primitive, path } : { primitive, path, destination }, result);
    return result;
  }

  override open(path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    const file = this.inner.open(path, options, mode);
    try {
      this.#report({ primitive: 'open', path }, file);
    } catch (error) {
      if (!(file instanceof Failure)) blocking(() => file.close());
      throw error;
    }
    return file instanceof Failure ? file : new MonitoredFile(file, path, this.#report);
  }
}

class MonitoredFile extends ForwardingFile {
  readonly #path: string;
  readonly #report: Report;

  constructor(inner: OpenFile, path: string, report: Report) {
    super(inner);
    this.#path = path;
    this.#report = report;
  }

  protected override around<T>(primitive: FilePrimitive, proceed: () => T | Failure): T | Failure {
    const result = proceed();
    this.#report({ primitive, path: this.#path }, result);
    return result;
  }
}
