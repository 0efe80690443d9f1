import { Failure } from '../../errors/failure';
import type { PathModule } from '../../platform/node-paths';
import type { AttributeChanges, Attributes } from '../../provider/provider';
import { toMilliseconds } from '../../provider/timestamp';
import { repeat } from '../../provider/waiting';
import type { Context } from '../context';
import { toSystemTime } from '../operations/attributes';
import { systemRealPath } from '../operations/realpath';
import type { NextTasks } from '../tasks';
import type { Pair, Refusal } from './refusals';
import { brokenRule, type Findings, type OnClash } from './rules';

export interface CopyOptions {
  readonly dereference: boolean;
  readonly onClash: OnClash;
  readonly preserveTimestamps: boolean;
  readonly recursive: boolean;
  readonly verbatimSymlinks: boolean;
  readonly mode: number;
  readonly filter: ((from: string, to: string) => unknown) | undefined;
}

/** What a copier means to do with one pair, and what it found there. */
export interface Plan extends Findings {
  /** The error for a rule that the findings break. */
  readonly refuse: (reason: Refusal) => Error;
  /** Makes the copy, and gives the tasks for a directory's entries. */
  readonly write?: () => NextTasks;
  /** Runs in its place if the destination is kept. */
  readonly skip?: () => NextTasks;
}

/** What the two ways of copying share. Paths stay as the caller spelt them, since the filter and errors show them. */
export class Copier {
  protected readonly paths: PathModule;

  constructor(
    protected readonly context: Context,
    protected readonly options: CopyOptions,
  ) {
    this.paths = context.platform.paths.module;
  }

  protected carryOut(plan: Plan): NextTasks {
    const reason = brokenRule(plan, this.options);
    if (reason) throw plan.refuse(reason);
    return (plan.isTaken && this.options.onClash === 'keep' ? plan.skip : plan.write)?.();
  }

  protected system(path: string): string {
    return this.context.toSystemPath(path);
  }

  protected stat(path: string, follow: boolean): Attributes | Failure {
    return this.context.provider.stat(this.system(path), follow);
  }

  protected find(path: string, follow = true): Attributes | undefined {
    const found = this.stat(path, follow);
    return found instanceof Failure ? undefined : found;
  }

  protected isDirectory(path: string): boolean {
    return this.find(path)?.kind === 'directory';
  }

  /** By their text alone. A path is within itself. */
  protected isWithin(inner: string, outer: string): boolean {
    return this.withSeparator(this.context.resolve(inner)).startsWith(this.withSeparator(this.context.resolve(outer)));
  }

  /** The path and the directories above it, as far as the first that `isLast` accepts, or else the top. */
  protected climb(path: string, isLast: (path: string) => boolean): string[] {
    const start = (): string[] => [path];
    return repeat(start, (paths) => {
      const current = paths.at(-1)!;
      if (current === this.paths.dirname(current) || isLast(current)) return false;
      paths.push(this.paths.dirname(current));
      return true;
    });
  }

  /** The real path of as much as exists, and the rest as it is. */
  protected canonical(path: string): string {
    const known = this.climb(path, (each) => this.find(each) !== undefined).at(-1)!;
    const real = systemRealPath(this.context, this.system(known));
    return real instanceof Failure ? path : this.paths.join(real, known === '.' ? path : path.slice(known.length));
  }

  protected change(path: string, changes: AttributeChanges, syscall: string): undefined {
    this.context.check(this.context.provider.change(this.system(path), changes, true), syscall, this.system(path));
  }

  /** @param adjust Takes and gives milliseconds. */
  protected copyTimes({ from, to }: Pair, adjust = (time: number) => time): undefined {
    const source = this.context.check(this.stat(from, true), 'stat', this.system(from));
    const [accessed, modified] = [source.accessed, source.modified].map((time) =>
      toSystemTime(this.context, adjust(toMilliseconds(time)) / 1000),
    );
    this.change(to, { accessed, modified }, 'utime');
  }

  protected withSeparator(path: string): string {
    return path.endsWith(this.paths.sep) ? path : path + this.paths.sep;
  }
}

export function isSameFile(a: Attributes, b: Attributes | undefined): boolean {
  return a.inode === b?.inode && a.device === b.device;
}
