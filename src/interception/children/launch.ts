import type { ChildProcess } from 'node:child_process';

/** A child process that is about to start, in one form for all functions of `child_process`. */
export interface Launch {
  /** The program, or a shell's whole command, and then the arguments. */
  readonly words: readonly string[];
  readonly cwd: string | undefined;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly stdio: unknown;
}

/** How a child process is to start, and what to do as it runs. */
export interface Plan {
  /** What to start in place of what was asked for. */
  readonly launch?: Launch;
  /** Is told of a child that runs beside the test, once it has started. It then sees to `end` itself. */
  attend?(child: ChildProcess): void;
  /** Is told that the child has ended, or has failed to start. */
  end?(): void;
  /** Adds the true cause to an error, if that is a file that the child could not see. */
  explain(error: unknown): void;
}

/** Each argument, and each part of one that a shell or an option such as `--out=a` could take for a path. */
export function possiblePaths(words: readonly string[]): string[] {
  const all = new Set(words.flatMap((word) => [word, ...word.split(/[\s"'`=;|&<>(),]+/)]));
  return [...all].filter((word) => word !== '' && !word.includes('\0'));
}
