import type { Configuration } from '../config/configuration';
import type { Random } from '../config/random';
import { Failure } from '../errors/failure';
import type { User } from '../platform/permissions';
import type { Platform } from '../platform/platform';
import type { Address } from '../provider/address';
import type {
  AttributeChanges,
  Attributes,
  ChangeEvent,
  DirectoryEntry,
  LinkType,
  OpenFile,
  OpenOptions,
  Outcome,
  Provider,
  Space,
  Subscription,
} from '../provider/provider';
import { blocking } from '../provider/waiting';
import { workingDirectoryOf } from './absolute-path';
import { ObservedFile, type Vantage } from './observed-file';
import { Observer, type Subject } from './observer';
import { flagsOf, nameOfChange } from './operation';
import { linkResolverOf } from './real-path';

/**
 * Stands between the faces and every provider, so that a rule also reaches files that were opened before it. Until
 * `observe` is called, it only passes calls on. The busiest primitives then make no closure either.
 */
export class ObservedProvider implements Provider {
  readonly configuration: Configuration;
  readonly platform: Platform;
  /** Once there, it stays: a step that waits must find its journal kept when it runs again. */
  observer: Observer | undefined = undefined;
  /** Shared by the files that were opened in the present working directory. */
  #vantage: Vantage = { owner: this, directory: undefined };

  constructor(readonly inner: Provider) {
    this.configuration = inner.configuration;
    this.platform = inner.platform;
    if (inner.mayWait) this.observe();
  }

  observe(): Observer {
    return (this.observer ??= new Observer(this.inner));
  }

  get random(): Random {
    return this.inner.random;
  }

  get user(): User {
    return this.inner.user;
  }

  get isOpen(): boolean {
    return this.inner.isOpen;
  }

  get address(): Address | undefined {
    return this.inner.address;
  }

  /** A rule that waits may come at any time. */
  get mayWait(): boolean {
    return true;
  }

  get sharesWorkingDirectory(): boolean | undefined {
    return this.inner.sharesWorkingDirectory;
  }

  get linkResolver(): Provider['linkResolver'] {
    return linkResolverOf(this.inner);
  }

  get contentTypeOf(): Provider['contentTypeOf'] {
    return this.inner.contentTypeOf?.bind(this.inner);
  }

  get charsetOf(): Provider['charsetOf'] {
    return this.inner.charsetOf?.bind(this.inner);
  }

  get storeNameOf(): Provider['storeNameOf'] {
    return this.inner.storeNameOf?.bind(this.inner);
  }

  get copyFile(): Provider['copyFile'] {
    const copy = this.inner.copyFile?.bind(this.inner);
    return (
      copy && ((path, to, replace) => this.#run({ op: 'copy', path, follow: true, to }, () => copy(path, to, replace)))
    );
  }

  stat(path: string, follow: boolean): Attributes | Failure {
    if (this.observer === undefined) return this.inner.stat(path, follow);
    return this.#run({ op: 'stat', path, follow }, this.inner.stat.bind(this.inner, path, follow));
  }

  access(path: string, wanted: number, follow: boolean): Outcome {
    if (this.observer === undefined) return this.inner.access(path, wanted, follow);
    return this.#run({ op: 'access', path, follow }, this.inner.access.bind(this.inner, path, wanted, follow));
  }

  open(path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    if (this.observer === undefined) return this.#openUnobserved(path, options, mode);
    return this.#openObserved(path, options, mode);
  }

  change(path: string, changes: AttributeChanges, follow: boolean): Outcome {
    return this.#run({ op: nameOfChange(changes), path, follow }, () => this.inner.change(path, changes, follow));
  }

  list(path: string): readonly DirectoryEntry[] | Failure {
    return this.#run({ op: 'readdir', path, follow: true }, () => this.inner.list(path));
  }

  createDirectory(path: string, mode: number): Outcome {
    return this.#run({ op: 'mkdir', path }, () => this.inner.createDirectory(path, mode));
  }

  createSymbolicLink(path: string, target: string, type: LinkType): Outcome {
    return this.#run({ op: 'symlink', path }, () => this.inner.createSymbolicLink(path, target, type));
  }

  createLink(path: string, existing: string): Outcome {
    return this.#run({ op: 'link', path: existing, to: path }, () => this.inner.createLink(path, existing));
  }

  readSymbolicLink(path: string): string | Failure {
    return this.#run({ op: 'readlink', path }, () => this.inner.readSymbolicLink(path));
  }

  realPath(path: string, follow: boolean): string | Failure {
    return this.#run({ op: 'realpath', path, follow }, () => this.inner.realPath(path, follow));
  }

  unlink(path: string): Outcome {
    return this.#run({ op: 'unlink', path }, () => this.inner.unlink(path));
  }

  removeDirectory(path: string): Outcome {
    return this.#run({ op: 'rmdir', path }, () => this.inner.removeDirectory(path));
  }

  rename(path: string, to: string): Outcome {
    return this.#run({ op: 'rename', path, to }, () => this.inner.rename(path, to));
  }

  space(path: string): Space | Failure {
    return this.#run({ op: 'statfs', path, follow: true }, () => this.inner.space(path));
  }

  watch(path: string, recursive: boolean, listener: (event: ChangeEvent) => void): Subscription | Failure {
    // A listener runs inside the primitive that made the change, which must not be unwound halfway.
    const hear = (event: ChangeEvent): void => blocking(() => listener(event));
    return this.#run({ op: 'watch', path, follow: true }, () => this.inner.watch(path, recursive, hear));
  }

  workingDirectory(root?: string): string | Failure {
    return this.inner.workingDirectory(root);
  }

  changeDirectory(path: string): Outcome {
    this.leaveWorkingDirectory();
    return this.#run({ op: 'chdir', path, follow: true }, () => this.inner.changeDirectory(path));
  }

  /** Must come before the working directory changes, for the open files whose paths start from it. */
  leaveWorkingDirectory(): void {
    this.#vantage.directory = workingDirectoryOf(this.inner);
    this.#vantage = { owner: this, directory: undefined };
  }

  close(): void {
    this.observer?.faults.forEach((fault) => fault.remove());
    this.inner.close();
  }

  #run<T>(subject: Subject, action: () => T | Failure): T | Failure {
    return this.observer === undefined ? action() : this.observer.perform(subject, action);
  }

  #openUnobserved(path: string, options: OpenOptions, mode: number): ObservedFile | Failure {
    const file = this.inner.open(path, options, mode);
    return file instanceof Failure ? file : new ObservedFile(file, this.#vantage, path, options);
  }

  #openObserved(path: string, options: OpenOptions, mode: number): OpenFile | Failure {
    return this.#run({ op: 'open', path, follow: options.link === 'follow', flags: flagsOf(options) }, () => {
      const file = this.#openUnobserved(path, options, mode);
      if (file instanceof Failure) return file;
      const observer = this.observe();
      file.locate(observer);
      for (const listener of observer.listeners) listener.opened?.(file);
      return file;
    });
  }
}
