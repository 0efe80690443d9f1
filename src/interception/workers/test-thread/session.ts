import { Buffer } from 'node:buffer';
import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { isUntouched } from '../../../backends/host/overlay';
import { answer, beat, type Answerer } from '../../../backends/remote/bridge/answer';
import type { Call, FailureReport, Reply } from '../../../backends/remote/bridge/messages';
import { Failure } from '../../../engine/errors/failure';
import { illegalArgument } from '../../../engine/errors/illegal-argument';
import { mayBeChanged } from '../../../engine/memory/overlay/known-changes';
import type { DirectoryEntry, OpenFile, OpenOptions, Provider, Subscription } from '../../../engine/provider/provider';
import { blocking, withoutBlocking } from '../../../engine/provider/waiting';
import { AsyncResource } from '../../../runtime/async-context';
import { NativePromise, setImmediate } from '../../../runtime/timers';
import { Target } from '../../target';
import { GIVEN_UP, LATER } from '../protocol';
import type { Admission, FilePrimitive, Manner, Notice, PathPrimitive, Service } from '../protocol';
import { settleFollowers, signals } from '../signals';
import { answerers, answerWhileWaiting, timeInWait } from './answering-wait';
import type { Rota } from './rota';
import { WorkerFiles } from './worker-files';

const DEFAULT_DEADLINE_MS = 10_000;

const HELD_BY_RULE = Failure.ioError
  .withCode('ETIMEDOUT')
  .because('a fault rule delays this call, and cannot let it go on while the test’s thread is in Atomics.wait');

/** Answers one worker's calls, for as long as that runs. It never keeps the process alive. */
export class Session implements Service {
  readonly admission: Admission;
  /** Frees what the worker had. Ending twice is harmless. */
  readonly end: () => void;
  readonly #answerer: Answerer;
  readonly #rota: Rota;
  readonly #files: WorkerFiles;
  readonly #watches = new Map<number, Subscription>();

  /** @param closesFiles Whether to close what the worker has left open when it ends. */
  constructor(port: MessagePort, rota: Rota, closesFiles: boolean) {
    const pulse = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
    const starter = rota.starter && rota.describe(rota.starter);
    this.admission = { pulse, signals: signals(), deadline: chosenDeadline(), starter };
    this.#answerer = { port, pulse, service: this, report };
    this.#rota = rota;
    this.#files = new WorkerFiles(rota);

    // So a worker that was started in `runAs` is that user.
    const take = AsyncResource.bind((call: Call) => this.#take(call));
    const takeIfAny = (): boolean => {
      const received = receiveMessageOnPort(port);
      if (received) take(received.message as Call);
      return received !== undefined;
    };
    answerers.add(takeIfAny);
    port.on('message', take);
    this.end = () => {
      if (!answerers.delete(takeIfAny)) return;
      port.close();
      for (const watch of this.#watches.values()) watch.close();
      if (closesFiles) this.#files.closeAll();
    };
    port.on('close', this.end);
    port.unref();
    answerWhileWaiting();
    if (!starter) setImmediate(settleFollowers);
  }

  whose(): ReturnType<Service['whose']> {
    const current = this.#rota.current();
    return current instanceof Target ? this.#rota.describe(current) : current;
  }

  onPath(manner: Manner, primitive: PathPrimitive, args: unknown[]): unknown {
    return this.#perform(manner, () =>
      toPlainData(Reflect.apply(...methodOf(this.#provider(manner), primitive), args)),
    );
  }

  open(manner: Manner, path: string, options: OpenOptions, mode: number): unknown {
    const target = this.#target(manner.target);
    return this.#perform(manner, () => this.#files.open(target, this.#provider(manner), path, options, mode));
  }

  onFile(manner: Manner, descriptor: number, primitive: FilePrimitive, args: unknown[]): unknown {
    return this.#withFile(manner, descriptor, (file) => toPlainData(Reflect.apply(...methodOf(file, primitive), args)));
  }

  status(manner: Manner, descriptor: number): unknown {
    return this.#withFile(manner, descriptor, (file) => {
      const attributes = file.stat();
      return attributes instanceof Failure ? attributes : [toPlainData(attributes), file.position];
    });
  }

  read(manner: Manner, descriptor: number, length: number, position: number | null): unknown {
    return this.#withFile(manner, descriptor, (file) => {
      // It has a buffer of its own, which is handed over.
      const bytes = Buffer.allocUnsafeSlow(length);
      const count = file.read(bytes, position);
      return count instanceof Failure ? count : bytes.subarray(0, count);
    });
  }

  write(manner: Manner, descriptor: number, bytes: Uint8Array, position: number | null): unknown {
    return this.#withFile(manner, descriptor, (file) => file.write(bytes, position));
  }

  seek(manner: Manner, descriptor: number, position?: number): unknown {
    return this.#withFile(manner, descriptor, (file) =>
      position === undefined ? file.position : (file.position = position),
    );
  }

  close(manner: Manner, descriptor: number): unknown {
    const file = this.#files.remove(this.#rota.withId(manner.target), descriptor);
    return this.#perform(manner, () => (file instanceof Failure ? file : file?.close()));
  }

  watch(manner: Manner, ticket: number, path: string, recursive: boolean): unknown {
    return this.#perform(manner, () => {
      const watch = this.#provider(manner).watch(path, recursive, (event) => this.#notify({ ticket, event }));
      return watch instanceof Failure ? watch : void this.#watches.set(ticket, watch);
    });
  }

  unwatch(ticket: number): void {
    this.#watches.get(ticket)?.close();
    this.#watches.delete(ticket);
  }

  isUntouched(target: number, path: string): boolean {
    return isUntouched(this.#target(target).fileSystem, path);
  }

  mayBeChanged(target: number, path: string, isDeep: boolean): boolean {
    return mayBeChanged(this.#target(target).fileSystem.memoryProvider('Loading a module').store, path, isDeep);
  }

  now(target: number): number {
    return this.#target(target).fileSystem.configuration.fileTimeSource();
  }

  umask(target: number): number {
    return this.#target(target).fileSystem.umask();
  }

  note(target: number, paragraph: string): void {
    this.#rota.withId(target)?.note(paragraph);
  }

  checkWaiting(): void {
    if ((timeInWait() ?? 0) > this.admission.deadline) raise(HELD_BY_RULE);
  }

  admit(port: MessagePort, name: string, closesFiles: boolean): Admission {
    return new Session(port, this.#rota.forChild(name), closesFiles).admission;
  }

  #take(call: Call): void {
    const { pulse } = this.#answerer;
    if (call.id <= Atomics.load(pulse, GIVEN_UP)) return beat(pulse);
    blocking(() => answer(this.#answerer, call));
  }

  #target(id: number): Target {
    return this.#rota.withId(id) ?? raise(Failure.closed);
  }

  #provider({ target, isObserved }: Manner): Provider {
    const { fileSystem } = this.#target(target);
    return isObserved ? fileSystem.provider : fileSystem.memoryProvider('Loading a module');
  }

  #withFile(manner: Manner, descriptor: number, action: (file: OpenFile) => unknown): unknown {
    const file = this.#files.get(this.#rota.withId(manner.target), descriptor);
    return this.#perform(manner, () => (file instanceof Failure ? file : action(file)));
  }

  /** While this thread is in `Atomics.wait`, no delay could end. So then a call counts as a synchronous one. */
  #perform({ ticket }: Manner, step: () => unknown): unknown {
    const isPatient = ticket !== undefined && timeInWait() === undefined;
    const result = isPatient ? withoutBlocking(step) : step();
    if (!(result instanceof NativePromise)) return unlessFailure(result);
    result.then(unlessFailure).then(
      (value) => this.#notify({ ticket: ticket!, value }),
      (error: unknown) => this.#notify({ ticket: ticket!, failure: report(error) }),
    );
    return LATER;
  }

  #notify(notice: Notice): void {
    this.#answerer.port.postMessage({ id: 0, value: notice } satisfies Reply);
  }
}

function chosenDeadline(): number {
  const { HEAPFS_WORKER_TIMEOUT: given } = process.env;
  if (!given) return DEFAULT_DEADLINE_MS;
  if (Number(given) > 0) return Number(given);
  throw illegalArgument('HEAPFS_WORKER_TIMEOUT', 'a number of milliseconds above 0', given);
}

function methodOf<T extends object>(holder: T, name: keyof T): [(...args: unknown[]) => unknown, T] {
  // The worker's side has matched the arguments to the primitive.
  return [holder[name] as (...args: unknown[]) => unknown, holder];
}

/** Leaves out the attributes that `node:fs` does not show, since their values may be of any class. */
function toPlainData(result: unknown): unknown {
  if (Array.isArray(result)) return (result as DirectoryEntry[]).map(({ name, kind }) => ({ name, kind }));
  const isAttributes = typeof result === 'object' && result !== null && 'extended' in result;
  return isAttributes ? { ...result, extended: undefined } : result;
}

function unlessFailure(result: unknown): unknown {
  return result instanceof Failure ? raise(result) : result;
}

function raise(failure: Failure): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- It only goes as far as `report`.
  throw failure;
}

function report(error: unknown): FailureReport {
  if (error instanceof Failure) return { reason: error.reason, detail: error.detail, code: error.code };
  return { reason: 'ioError', detail: String(error) };
}
