import { threadId } from 'node:worker_threads';
import type { Configuration } from '../../../engine/config/configuration';
import { Random } from '../../../engine/config/random';
import { Failure } from '../../../engine/errors/failure';
import type { User } from '../../../engine/platform/permissions';
import type { Platform } from '../../../engine/platform/platform';
import { platforms } from '../../../engine/platform/platforms';
import type { ChangeEvent, OpenFile, OpenOptions, Provider, Subscription } from '../../../engine/provider/provider';
import { blocking } from '../../../engine/provider/waiting';
import type { PathPrimitive } from '../protocol';
import type { Link, Place } from './link';
import { LinkedFile } from './linked-file';

/** The primitives of a file system that the tests' thread holds. */
export class LinkedProvider implements Provider {
  readonly platform: Platform;
  readonly random: Random;
  readonly isOpen = true;
  readonly isPermanent = true;
  readonly sharesWorkingDirectory = true;
  readonly #link: Link;
  readonly #place: Place;

  readonly stat = this.#crossing('stat');
  readonly access = this.#crossing('access');
  readonly change = this.#crossing('change');
  readonly list = this.#crossing('list');
  readonly createDirectory = this.#crossing('createDirectory');
  readonly createSymbolicLink = this.#crossing('createSymbolicLink');
  readonly createLink = this.#crossing('createLink');
  readonly readSymbolicLink = this.#crossing('readSymbolicLink');
  readonly realPath = this.#crossing('realPath');
  readonly unlink = this.#crossing('unlink');
  readonly removeDirectory = this.#crossing('removeDirectory');
  readonly rename = this.#crossing('rename');
  readonly space = this.#crossing('space');

  constructor(
    link: Link,
    place: Place,
    readonly configuration: Configuration,
    readonly user: User,
  ) {
    this.#link = link;
    this.#place = place;
    this.platform = platforms[configuration.platform];
    // Each thread has its own temporary names, or it would first try all those that the others have taken.
    this.random = Random.fromSeed(configuration.seed + threadId);
  }

  open(path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    const descriptor = this.#link.perform<number, 'open'>(this.#place, 'open', path, options, mode);
    return descriptor instanceof Failure ? descriptor : new LinkedFile(this.#link, this.#place, descriptor);
  }

  watch(path: string, recursive: boolean, listener: (event: ChangeEvent) => void): Subscription | Failure {
    return this.#link.watch(this.#place, path, recursive, listener);
  }

  workingDirectory(root?: string): string | Failure {
    return blocking(() => this.#link.perform(this.#place, 'onPath', 'workingDirectory', [root]));
  }

  /** Node allows it only in the main thread. */
  changeDirectory(): Failure {
    return Failure.unsupported;
  }

  close(): void {}

  #crossing<P extends PathPrimitive>(primitive: P): Provider[P] {
    // The other thread calls the primitive of that name.
    return ((...args: unknown[]) => this.#link.perform(this.#place, 'onPath', primitive, args)) as Provider[P];
  }
}
