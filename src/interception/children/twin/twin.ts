import { hostFileSystem } from '../../../backends/host/host-file-system';
import { builtIn, realSystem } from '../../../backends/host/real-system';
import { walk } from '../../../backends/wrappers/walk';
import { IllegalStateException } from '../../../engine/errors/exceptions';
import { Failure } from '../../../engine/errors/failure';
import { quote } from '../../../engine/errors/illegal-argument';
import type { FileSystem } from '../../../engine/file-system/file-system';
import { warnOnce } from '../../escapes';
import { isInSandbox, whenPatchesEnd } from '../../patches';
import { afterExit } from '../../process-listeners';
import { takers, type Target } from '../../target';
import { closeTwins, openTwins } from '../open-twins';
import { find, remove, type Place } from './entries';
import { LiveExchange } from './live-exchange';
import { Pairing, type PairingOptions } from './pairing';
import { isInATwin, namesBelow } from './places';

/** What works in a twin for a while: a child process, an open database or a listening socket. */
export interface Occupant {
  /** Whether the twin must stay for it once its target has ended, as for a server from `beforeAll`. */
  readonly outlivesTarget: boolean;
  /** Brings in what it has written other than to a path. */
  drain?(): void;
}

/** Holds the copies of the folders that cannot have the same path on both sides. */
const ELSEWHERE = '.elsewhere';

let closesAtExit = false;

/** A private real folder with the files of one target at a time. It is made with the object, and `close` removes it. */
export class Twin {
  readonly occupants = new Set<Occupant>();
  readonly pairings: Pairing[] = [];
  readonly #place: Place;
  readonly #live = new LiveExchange(this);
  #target: Target | undefined;

  constructor(readonly root: string) {
    const { provider, configuration } = hostFileSystem();
    this.#place = { provider, path: root };
    // A child that outlived an earlier test may have made it again. If anyone else has, making it fails.
    if (find(this.#place)?.uid === configuration.user.uid) remove(this.#place);
    const failure = provider.createDirectory(root, 0o700);
    if (failure)
      throw new IllegalStateException(`heapfs cannot make the real folder ${root}: ${this.#codeOf(failure)}.`);
    closeAllAtExit();
    openTwins.add(this);
  }

  /** Whose files it has. */
  get target(): Target | undefined {
    return this.#target;
  }

  /** Nothing between two targets, or once the test has closed it. */
  get fileSystem(): FileSystem | undefined {
    const fileSystem = this.#target?.fileSystem;
    return fileSystem?.isOpen() ? fileSystem : undefined;
  }

  /** Gives the last changes to the target so far, and takes on the files of another. */
  show(target: Target | undefined): void {
    if (target === this.#target) return;
    if (this.occupants.size > 0) this.exchange();
    this.#target = target;
    this.#live.update();
    if (this.occupants.size > 0) this.push();
  }

  /** Pairs the root with the same path in memory. */
  pairRoot(): void {
    const elsewhere = realSystem().path.join(this.root, ELSEWHERE);
    this.#add(this.root, this.root, {
      includes: (path) => !namesBelow(elsewhere, path),
      startsWith: ['tmp', 'home', 'work'],
      isForChildren: true,
    });
  }

  /** Pairs a folder outside the root with a real one of the same name inside it. */
  pair(folder: string, { includes, ...options }: PairingOptions): Pairing {
    const { fs, path } = realSystem();
    const holder = path.join(this.root, ELSEWHERE, String(this.pairings.length));
    fs.mkdirSync(holder, { recursive: true, mode: 0o700 });
    const realFolder = path.join(holder, this.fileSystem!.path.basename(folder) || 'root');
    return this.#add(folder, realFolder, { ...options, includes: (each) => includes(each) && !isInATwin(each) });
  }

  /** Where a child finds what memory has at this path, which is absolute and free of links. */
  locate(path: string): { readonly pairing: Pairing; readonly realPath: string } | undefined {
    for (const pairing of this.pairings) {
      const names = pairing.options.isForChildren && pairing.namesOf(this.fileSystem!, path);
      if (names) return { pairing, realPath: realSystem().path.join(pairing.realFolder, ...names) };
    }
    return undefined;
  }

  /** The absolute path, free of links, to which these parts lead in memory, whether or not anything is there. */
  resolve(...parts: string[]): string {
    const fileSystem = this.fileSystem!;
    const path = fileSystem.path.resolve(...parts);
    const reached = walk(fileSystem.memoryProvider('follow'), path, true);
    return reached instanceof Failure ? path : reached;
  }

  /** Until the last occupant has left, each side sees the other's writes as they are made. */
  admit(occupant: Occupant): void {
    this.occupants.add(occupant);
    this.#live.update();
  }

  dismiss(occupant: Occupant): void {
    if (!this.occupants.has(occupant)) return;
    this.exchange();
    this.occupants.delete(occupant);
    this.#live.update();
  }

  /** Copies out what has changed in memory. */
  push(): void {
    this.#round('be copied for a child process', (pairing, fileSystem) => pairing.push(fileSystem));
  }

  /** Copies all changes, both ways. */
  exchange(): void {
    this.#live.unobserved(() => this.drain());
    this.push();
    this.pull();
  }

  /** As `exchange`, for a caller that may ask very often. */
  exchangeSoon(): void {
    this.#live.exchangeSoon();
  }

  drain(): void {
    for (const occupant of this.occupants) occupant.drain?.();
  }

  /**
   * Call `push` first.
   * @param path Limits it to the way to this path in memory, and `depth` levels below.
   */
  pull(path?: string, depth?: number): void {
    this.#round('be brought back into the test’s files', (pairing, fileSystem) => {
      const names = path === undefined ? [] : pairing.namesOf(fileSystem, path);
      return names ? pairing.pull(fileSystem, names, depth) : [];
    });
    for (const { specialFiles } of this.pairings) {
      for (const each of specialFiles)
        this.#target?.note(`heapfs: ${quote(each)} is a pipe or a socket, which only children see.`);
      specialFiles.clear();
    }
  }

  /** Removes the folder. It follows no link. */
  close(): void {
    if (!openTwins.delete(this)) return;
    this.occupants.clear();
    this.show(undefined);
    // A child that is still running may add an entry just then.
    const failure = remove(this.#place) && remove(this.#place);
    if (failure) warnOnce('twin left', `heapfs could not remove ${this.root}: ${this.#codeOf(failure)}.`);
  }

  #add(folder: string, realFolder: string, options: PairingOptions): Pairing {
    const isAbsolute = (path: string): boolean => this.fileSystem!.path.isAbsolute(path);
    const pairing: Pairing = new Pairing(folder, realFolder, options, {
      toReal: (path) => {
        if (!isAbsolute(path) || namesBelow(this.root, path)) return path;
        const names = pairing.namesOf(this.fileSystem!, path);
        const isOnlyOnDisk = options.isPartial && realSystem().fs.existsSync(path);
        if (names) return isOnlyOnDisk ? path : realSystem().path.join(realFolder, ...names);
        const found = this.locate(this.resolve(path));
        return found && !found.pairing.options.isPartial ? found.realPath : path;
      },
      toMemory: (path) => {
        const holder = this.pairings.findLast((each) => namesBelow(each.realFolder, path));
        return holder ? this.fileSystem!.path.join(holder.folder, ...namesBelow(holder.realFolder, path)!) : path;
      },
    });
    this.pairings.push(pairing);
    return pairing;
  }

  /** A failure is a warning, since there may be no call to fail: a child writes when it likes. */
  #round(what: string, step: (pairing: Pairing, fileSystem: FileSystem) => Iterable<[string, Failure]>): void {
    const { fileSystem } = this;
    if (!fileSystem) return;
    for (const pairing of this.pairings) {
      for (const [path, failure] of step(pairing, fileSystem)) {
        const warning = `heapfs: ${quote(path)} could not ${what}: ${this.#codeOf(failure)}.`;
        this.#target!.note(warning);
        warnOnce(what, warning);
      }
    }
  }

  #codeOf(failure: Failure): string {
    return this.#place.provider.platform.errors.codeOf('open', failure);
  }
}

function closeAllAtExit(): void {
  if (closesAtExit) return;
  closesAtExit = true;
  // It may have no setup entry, or be in Jest's sandbox, whose `process` never exits.
  const worker = builtIn<NodeJS.Process>('node:process');
  if (takers.tests && !isInSandbox()) return afterExit(closeTwins);
  worker.on('exit', closeTwins);
  whenPatchesEnd(() => {
    worker.off('exit', closeTwins);
    closeTwins();
  });
}
