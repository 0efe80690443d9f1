import type { Buffer } from '../../runtime/bytes';
import { Failure } from '../errors/failure';
import { ForwardingProvider, type PathCall } from '../provider/forwarding-provider';
import type {
  AttributeChanges,
  Attributes,
  ChangeEvent,
  OpenFile,
  OpenOptions,
  Outcome,
  Provider,
  Subscription,
} from '../provider/provider';
import { blocking } from '../provider/waiting';
import { ObservedFile, type OpeningPlace } from './observed-file';
import { Observer, type OperationRequest } from './observer';
import { flagsOf, nameOfChange, type OperationName } from './operation';
import { workingDirectoryOf } from './reported-paths';

// prettier-ignore
const OPERATIONS: Readonly<Record<PathCall['primitive'], OperationName>> = {
  stat: 'stat', access: 'access', change: 'setattr', open: 'open', list: 'readdir', space: 'statfs', watch: 'watch',
  createDirectory: 'mkdir', createSymbolicLink: 'symlink', createLink: 'link', copyFile: 'copy', rename: 'rename',
  readSymbolicLink: 'readlink', realPath: 'realpath', unlink: 'unlink', removeDirectory: 'rmdir',
  changeDirectory: 'chdir',
};

/**
 * Applies fault rules and traces to a provider. It is in place from the start, so that a rule also reaches files that
 * were opened before it. Until `observe` is called it only passes calls on, and the busiest ones skip `around`.
 */
export class ObservedProvider extends ForwardingProvider {
  /** A rule with a delay can be added at any time. */
  override readonly mayWait = true;
  /** Never unset: a step that is run again after a wait needs its earlier calls to be in the journal. */
  observer: Observer | undefined = undefined;
  /** Whether no wrapper stands between this and the files in memory. */
  readonly wrapsMemory: boolean;
  #place: OpeningPlace = { owner: this, directory: undefined };

  constructor(inner: Provider & { readonly asMemory?: Provider }) {
    super(inner);
    this.wrapsMemory = inner.asMemory === inner;
    omitWhatIsLacking(this, inner);
    if (inner.mayWait) this.observe();
  }

  observe(): Observer {
    return (this.observer ??= new Observer(this.inner));
  }

  protected override around<T>(call: PathCall, proceed: () => T | Failure): T | Failure {
    if (this.observer === undefined) return proceed();
    const { primitive, path, follow, destination: to } = call;
    return this.observer.perform({ op: OPERATIONS[primitive], path, follow, to }, proceed);
  }

  override stat(path: string, follow: boolean): Attributes | Failure {
    return this.observer === undefined ? this.inner.stat(path, follow) : super.stat(path, follow);
  }

  override access(path: string, wanted: number, follow: boolean): Outcome {
    return this.observer === undefined ? this.inner.access(path, wanted, follow) : super.access(path, wanted, follow);
  }

  override open(path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    if (this.observer === undefined) return this.#open(path, options, mode);
    return this.#openObserved(this.observer, path, options, mode);
  }

  readWhole(path: string): Buffer | Failure | undefined {
    return this.observer === undefined ? this.inner.readWhole?.(path) : undefined;
  }

  override change(path: string, changes: AttributeChanges, follow: boolean): Outcome {
    const change = (): Outcome => this.inner.change(path, changes, follow);
    return this.observer ? this.observer.perform({ op: nameOfChange(changes), path, follow }, change) : change();
  }

  override watch(path: string, recursive: boolean, listener: (event: ChangeEvent) => void): Subscription | Failure {
    // A listener runs inside the primitive that made the change, which must not be unwound halfway.
    return super.watch(path, recursive, (event) => blocking(() => listener(event)));
  }

  override changeDirectory(path: string): Outcome {
    this.leaveWorkingDirectory();
    return super.changeDirectory(path);
  }

  /** Call it before the working directory changes, so that open files with relative paths still know their own. */
  leaveWorkingDirectory(): void {
    this.#place.directory = workingDirectoryOf(this.inner);
    this.#place = { owner: this, directory: undefined };
  }

  override close(): void {
    this.observer?.faults.forEach((fault) => fault.remove());
    super.close();
  }

  #open(path: string, options: OpenOptions, mode: number): ObservedFile | Failure {
    const file = this.inner.open(path, options, mode);
    return file instanceof Failure ? file : new ObservedFile(file, this.#place, path, options);
  }

  #openObserved(observer: Observer, path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    const request: OperationRequest = { op: 'open', path, follow: options.link === 'follow', flags: flagsOf(options) };
    return observer.perform(request, () => {
      const file = this.#open(path, options, mode);
      if (file instanceof Failure) return file;
      file.locate(observer);
      for (const listener of observer.listeners) listener.opened?.(file);
      return file;
    });
  }
}

/** `fs` and `Files` skip some work for a provider that lacks these methods. */
function omitWhatIsLacking(wrapper: Provider, inner: Provider): void {
  if (!inner.copyFile) wrapper.copyFile = undefined;
  if (!inner.charsetOf) wrapper.charsetOf = undefined;
}
