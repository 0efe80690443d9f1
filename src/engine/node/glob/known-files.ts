import { Failure } from '../../errors/failure';
import { nameToText } from '../../path/name-bytes';
import type { FileKind } from '../../platform/permissions';
import type { DirectoryEntry } from '../../provider/provider';
import type { Context } from '../context';
import { io, type Steps } from '../forms';

/** What one search has seen of the files. Whatever cannot be read counts as absent. */
export class KnownFiles {
  readonly #kinds = new Map<string, FileKind | undefined>();
  readonly #listings = new Map<string, readonly DirectoryEntry[]>();
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  *kindOf(path: string): Steps<FileKind | undefined> {
    if (!this.#kinds.has(path)) {
      this.#kinds.set(path, (yield* this.#ask(path, (each) => this.#context.provider.stat(each, false)))?.kind);
    }
    return this.#kinds.get(path);
  }

  *leadsToDirectory(path: string): Steps<boolean> {
    return (yield* this.#ask(path, (each) => this.#context.provider.stat(each, true)))?.kind === 'directory';
  }

  realPathOf(path: string): Steps<string | undefined> {
    return this.#ask(path, (each) => this.#context.provider.realPath(each, true));
  }

  *entriesOf(directory: string): Steps<readonly DirectoryEntry[]> {
    const known = this.#listings.get(directory);
    if (known) return known;
    const { provider, platform } = this.#context;
    const listed = (yield* this.#ask(directory, (each) => provider.list(each))) ?? [];
    const entries = listed.map(({ name, kind }) => ({ name: nameToText(name), kind }));
    for (const { name, kind } of entries) this.#kinds.set(platform.paths.module.join(directory, name), kind);
    this.#listings.set(directory, entries);
    return entries;
  }

  *#ask<T>(path: string, primitive: (systemPath: string) => T | Failure): Steps<T | undefined> {
    const context = this.#context;
    if (path.includes('\0')) return undefined;
    const result = yield* io(context, () => primitive(context.toSystemPath(path)));
    if (result === Failure.closed) throw context.error(Failure.closed, 'scandir');
    return result instanceof Failure ? undefined : result;
  }
}
