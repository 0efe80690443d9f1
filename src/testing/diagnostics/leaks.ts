import { Failure } from '../../engine/errors/failure';
import { quote } from '../../engine/errors/illegal-argument';
import type { FileSystem } from '../../engine/file-system/file-system';
import type { OpenFile } from '../../engine/provider/provider';
import { atCallSite, callSite, type CallSite } from './call-site';
import { quotePath } from './quote-path';

const LISTED_LIMIT = 10;

interface Leak {
  readonly what: string;
  readonly site: CallSite;
}

/** Knows what is open on one test's file system, and where it was opened. It takes a stack trace for every call. */
export class Leaks {
  readonly #files = new Map<OpenFile, Leak>();
  readonly #watchers = new WeakMap<() => void, Leak>();
  readonly #cleanUps: Set<() => void>[];

  constructor(fileSystem: FileSystem) {
    this.#cleanUps = [fileSystem.processState.cleanUps, fileSystem.face.cleanUps];
    for (const cleanUps of this.#cleanUps) this.#trackWatchers(cleanUps);
    this.#trackFiles(fileSystem);
    markCallSites(fileSystem.fs, 'fs');
    markCallSites(fileSystem.fs.promises, 'fs.promises');
  }

  get hasOpenFiles(): boolean {
    return this.#files.size > 0;
  }

  /** An error that lists what is open now, if anything is. Its stack is where the first was opened. */
  toError(): Error | undefined {
    const watchers = this.#cleanUps.flatMap((cleanUps) =>
      [...cleanUps].flatMap((each) => this.#watchers.get(each) ?? []),
    );
    const files = [...this.#files.values()];
    // A channel has a clean-up as well as a file.
    const places = new Set(files.map(({ site }) => site.frames[0]));
    const leaks = [...files, ...watchers.filter(({ site }) => site.call !== undefined || !places.has(site.frames[0]))];
    if (leaks.length === 0) return undefined;
    const lines = leaks.slice(0, LISTED_LIMIT).map(describe);
    if (leaks.length > LISTED_LIMIT) lines.push(`  and ${leaks.length - LISTED_LIMIT} more`);
    const error = new Error(`The test left ${leaks.length} open:\n${lines.join('\n')}`);
    error.stack = [`Error: ${error.message}`, ...leaks[0]!.site.frames].join('\n');
    return error;
  }

  #trackFiles({ provider }: FileSystem): void {
    const open = provider.open.bind(provider);
    provider.open = (path, options, mode) => {
      const file = open(path, options, mode);
      if (file instanceof Failure) return file;
      const close = file.close.bind(file);
      file.close = () => (this.#files.delete(file), close());
      this.#files.set(file, {
        what: `the ${options.directory ? 'directory' : 'file'} ${quotePath(path)}`,
        site: callSite(),
      });
      return file;
    };
  }

  #trackWatchers(cleanUps: Set<() => void>): void {
    const add = cleanUps.add.bind(cleanUps);
    cleanUps.add = (cleanUp) => {
      this.#watchers.set(cleanUp, { what: 'a watcher', site: callSite() });
      return add(cleanUp);
    };
  }
}

function describe({ what, site: { call, frames } }: Leak): string {
  const place = frames[0]?.replace(/^\s*at (?:[^(]* \((.*)\)$)?/, '$1') ?? 'an unknown place';
  return `  ${what}, opened ${call === undefined ? '' : `by ${call} `}at ${place}`;
}

/** The calls that can leave something open, which they may do only after they have returned. */
const OPENERS = /^(?:open|opendir)(?:Sync)?$|^watch(?:File)?$|^create(?:Read|Write)Stream$/;

function markCallSites(module: object, moduleName: string): void {
  for (const name of Object.keys(module).filter((key) => OPENERS.test(key))) {
    const open = Reflect.get(module, name) as (...args: unknown[]) => unknown;
    const marked = (...args: unknown[]): unknown =>
      atCallSite(`${moduleName}.${name}(${quote(args[0])})`, () => open(...args));
    Reflect.set(module, name, marked);
  }
}
