import { Failure } from '../../../engine/errors/failure';
import type { OpenFile, OpenOptions, Provider } from '../../../engine/provider/provider';
import { blocking } from '../../../engine/provider/waiting';
import { FIRST_OF_TESTS } from '../../real-disk';
import { takers, Target } from '../../target';
import type { Rota } from './rota';

/** A file that is, or was, among a target's descriptors. */
interface Opened {
  readonly target: Target;
  readonly descriptor: number;
  readonly file: OpenFile;
}

/** What a worker's descriptor stands for. */
interface Held {
  readonly first: Opened;
  /** For a file that it appends to, such as a log: how to open that among another test's files. */
  readonly request: readonly [path: string, options: OpenOptions, mode: number] | undefined;
  reopened?: Opened;
}

/** The descriptors that one worker uses. As in a real process, they are the same in every thread. */
export class WorkerFiles {
  readonly #held = new Map<number, Held>();
  readonly #rota: Rota;

  constructor(rota: Rota) {
    this.#rota = rota;
  }

  open(target: Target, provider: Provider, path: string, options: OpenOptions, mode: number): number | Failure {
    const first = openIn(target, provider, path, options, mode);
    if (first instanceof Failure) return first;
    const request = options.append ? ([target.fileSystem.path.resolve(path), options, mode] as const) : undefined;
    this.#held.set(first.descriptor, { first, request });
    return first.descriptor;
  }

  /** @param target The worker's, which may have given it the descriptor. */
  get(target: Target | undefined, descriptor: number): OpenFile | Failure {
    const held = this.#held.get(descriptor);
    // Once its target has closed it, the number may stand for another file.
    if (held?.request && (isOpen(held.first) || held.first.target.isClosed)) return this.#appendedTo(held);
    return this.#ownerOf(target, descriptor)?.fileSystem.processState.descriptors.get(descriptor) ?? Failure.notOpen;
  }

  /** Frees the descriptor, and gives the file to close. Nothing is left to close if the end of a test has done so. */
  remove(target: Target | undefined, descriptor: number): OpenFile | Failure | undefined {
    const held = this.#held.get(descriptor);
    const descriptors = this.#ownerOf(target, descriptor)?.fileSystem.processState.descriptors;
    const file = descriptors?.get(descriptor);
    this.#held.delete(descriptor);
    blocking(() => release(held?.reopened));
    if (file) descriptors!.remove(descriptor);
    return file ?? (held?.first.target.isClosed ? undefined : Failure.notOpen);
  }

  closeAll(): void {
    for (const { first, reopened } of this.#held.values()) [first, reopened].forEach(release);
    this.#held.clear();
  }

  #ownerOf(target: Target | undefined, descriptor: number): Target | undefined {
    return (
      this.#held.get(descriptor)?.first.target ?? (descriptor < FIRST_OF_TESTS ? takers.process : undefined) ?? target
    );
  }

  #appendedTo(held: Held): OpenFile | Failure {
    const target = this.#rota.current() ?? held.first.target;
    if (!(target instanceof Target)) return Failure.ioError.because(target.refusal);
    const { fileSystem } = target;
    const known = [held.first, held.reopened].find((each) => each?.target.fileSystem === fileSystem && isOpen(each));
    if (known) return known.file;

    const [path, options, mode] = held.request!;
    const reopened = blocking(() => {
      release(held.reopened);
      const directory = fileSystem.path.dirname(path);
      if (fileSystem.inspect().provider.access(directory, 0, true))
        fileSystem.fs.mkdirSync(directory, { recursive: true });
      return openIn(target, fileSystem.provider, path, { ...options, exclusive: false, truncate: false }, mode);
    });
    return reopened instanceof Failure ? reopened : (held.reopened = reopened).file;
  }
}

function openIn(target: Target, provider: Provider, ...request: [string, OpenOptions, number]): Opened | Failure {
  const file = provider.open(...request);
  return file instanceof Failure
    ? file
    : { target, file, descriptor: target.fileSystem.processState.descriptors.add(file) };
}

function isOpen({ target, descriptor, file }: Opened): boolean {
  return target.fileSystem.processState.descriptors.get(descriptor) === file;
}

function release(opened: Opened | undefined): void {
  if (!opened || !isOpen(opened)) return;
  opened.target.fileSystem.processState.descriptors.remove(opened.descriptor);
  opened.file.close();
}
