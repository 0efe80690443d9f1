import { Failure } from '../errors/failure';
import type { ErrorCode } from '../platform/error-codes';
import type { WorkingDirectory } from '../platform/node-paths';
import type { Platform } from '../platform/platform';
import type { DirectoryEntry, OpenFile, Provider } from '../provider/provider';
import { checkString } from './arguments/checks';
import { checkPath } from './arguments/path-argument';
import { Descriptors } from './descriptors';
import { systemError } from './errors/system-error';
import { NEWEST_LIBUV, NODE, RUNNING_LIBUV } from '../../runtime/node-version';

/** How a call delivers its result. Node's three forms of one call differ in small ways beyond that. */
export type Form = 'sync' | 'callback' | 'promise';

/** What the calls of one file system share, as those of one process do. */
export class ProcessState {
  /** Stops each watcher and timer that is still running. */
  readonly cleanUps = new Set<() => void>();
  readonly sync: Context;
  readonly callback: Context;
  readonly promise: Context;
  /** `process.cwd()`. Like Node, it remembers its answer until the next `chdir`, even if the directory moves. */
  readonly workingDirectory: WorkingDirectory = this.#findWorkingDirectory.bind(this);
  #knownDirectory: string | undefined = undefined;

  constructor(
    readonly provider: Provider,
    readonly descriptors = new Descriptors(),
  ) {
    this.sync = new Context(this, 'sync');
    this.callback = new Context(this, 'callback');
    this.promise = new Context(this, 'promise');
  }

  /** `process.chdir()`. */
  changeDirectory(directory: unknown): void {
    const given = checkString(directory, 'directory');
    const failure = this.provider.changeDirectory(this.sync.path(given));
    if (!failure) return this.forgetWorkingDirectory();
    const from = this.provider.workingDirectory();
    throw this.sync.error(failure, 'chdir', typeof from === 'string' ? from : '', given);
  }

  forgetWorkingDirectory(): void {
    this.#knownDirectory = undefined;
  }

  close(): void {
    for (const cleanUp of [...this.cleanUps]) cleanUp();
    this.cleanUps.clear();
  }

  #findWorkingDirectory(root?: string): string {
    if (this.provider.sharesWorkingDirectory) this.forgetWorkingDirectory();
    const path = (root === undefined && this.#knownDirectory) || this.provider.workingDirectory(root);
    if (!(path instanceof Failure)) return root === undefined ? (this.#knownDirectory = path) : path;
    const error = this.sync.error(path, 'uv_cwd');
    if (NODE.cwdErrorExplainsRemoval && path === Failure.notFound) {
      error.message =
        'ENOENT: process.cwd failed with error no such file or directory, the current working directory was ' +
        'likely removed without changing the working directory, uv_cwd';
    }
    throw error;
  }
}

/** What the body of a call works with: one file system, in one form. */
export class Context {
  readonly provider: Provider;
  readonly platform: Platform;
  /** The minor version of the libuv to behave as. */
  readonly libuv: number;

  constructor(
    readonly state: ProcessState,
    readonly form: Form,
  ) {
    this.provider = state.provider;
    this.platform = state.provider.platform;
    this.libuv = this.platform.libuv.followsRunningVersion ? RUNNING_LIBUV : NEWEST_LIBUV;
  }

  /** Checks a path argument, and gives the path that the system receives. */
  path(value: unknown, name?: string): string {
    if (typeof value === 'string' && this.platform.paths.needsNoWork?.(value)) return value;
    return this.toSystemPath(checkPath(value, this.platform, name));
  }

  toSystemPath(path: string): string {
    return this.platform.paths.toSystemPath(path, this.state.workingDirectory);
  }

  /** `path.resolve`. */
  resolve(...paths: string[]): string {
    return this.platform.paths.resolve(this.state.workingDirectory, paths);
  }

  error(cause: Failure | ErrorCode, syscall: string, path?: string, dest?: string): NodeJS.ErrnoException {
    const ofRoot = cause === Failure.notFound && path !== undefined ? this.#codeOfMissingRoot(path) : undefined;
    return systemError(this.platform, ofRoot ?? cause, syscall, path, dest);
  }

  /** The code that `error` would give, without the cost of an error. */
  codeOf(failure: Failure, syscall: string): ErrorCode {
    return this.platform.errors.codeOf(syscall, failure);
  }

  /** The result of a primitive, unless it is a failure: that is thrown as Node's error. */
  check<T>(result: T | Failure, syscall: string, path?: string, dest?: string): T {
    if (result instanceof Failure) throw this.error(result, syscall, path, dest);
    return result;
  }

  file(descriptor: number, syscall: string): OpenFile {
    const file = this.state.descriptors.get(descriptor);
    if (file === undefined) throw this.error(Failure.notOpen, syscall);
    return file;
  }

  /** The entries of a directory, by a path that has been checked. */
  list(path: string): readonly DirectoryEntry[] {
    const systemPath = this.toSystemPath(path);
    return this.check(this.provider.list(systemPath), 'scandir', systemPath);
  }

  #codeOfMissingRoot(path: string): ErrorCode | undefined {
    const { pathType, roots, names } = this.provider.configuration;
    const code = this.platform.libuv.codeOfMissingRoot?.(pathType.rootOf(path));
    if (code === undefined) return undefined;
    const root = names.canonical(pathType.formatRoot(pathType.rootOf(path)));
    return roots.some((each) => names.canonical(each) === root) ? undefined : code;
  }
}
