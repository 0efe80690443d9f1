import type { PathModule } from '../../platform/node-paths';
import type { Chunk, Settings } from './settings';

export type Failed = NodeJS.ErrnoException;

const STANDARD_OUTPUTS = [1, 2];

/** The file behind a `Utf8Stream`. Each call is synchronous or not as the settings say, and ends in its callback. */
export class Sink {
  fd = -1;
  file: string | null = null;
  readonly #encoding: string[];
  readonly #settings: Settings;
  readonly #paths: PathModule;

  constructor(settings: Settings, paths: PathModule) {
    this.#settings = settings;
    this.#paths = paths;
    this.#encoding = settings.contentMode === 'utf8' ? ['utf8'] : [];
  }

  /** The descriptor that was open stays so. */
  open(file: string, done: (error: Failed | null) => void): void {
    const { calls, sync, mkdir, append, mode } = this.#settings;
    const flags = append ? 'a' : 'w';
    const parent = this.#paths.dirname(file);
    const onOpen = (error: Failed | null, fd: number): void => {
      if (!error) [this.fd, this.file] = [fd, file];
      done(error);
    };
    const openLater = (error: Failed | null): void => (error ? done(error) : calls.open(file, flags, mode, onOpen));
    if (!sync) return mkdir ? calls.mkdir(parent, { recursive: true }, openLater) : openLater(null);
    callNow(onOpen, () => {
      if (mkdir) calls.mkdirSync(parent, { recursive: true });
      return calls.openSync(file, flags, mode);
    });
  }

  write(chunk: Chunk, done: (error: Failed | null, bytes: number) => void): void {
    if (this.#settings.sync) callNow(done, () => this.writeNow(chunk));
    else this.#settings.calls.write(this.fd, chunk, ...this.#encoding, done);
  }

  writeNow(chunk: Chunk): number {
    return this.#settings.calls.writeSync(this.fd, chunk, ...this.#encoding);
  }

  /** Always asynchronous. It flushes first, and closes whether or not that works. */
  close(done: (error: Failed | null) => void): void {
    const { calls } = this.#settings;
    calls.fsync(this.fd, () => (STANDARD_OUTPUTS.includes(this.fd) ? done(null) : calls.close(this.fd, done)));
  }
}

function callNow(done: (error: Failed | null, result: number) => void, call: () => number): void {
  let result: number;
  try {
    result = call();
  } catch (error) {
    return done(error as Failed, 0);
  }
  done(null, result);
}
