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
  /** Adds the true cause to an error, if that is a file that the child could not see. */
  explain(error: unknown): void;
}
