import type { Directory } from './directory';
import { pathOf, type Namespace } from './look-up';

/** A name that found an entry although the entry is spelt otherwise. */
export interface Misspelling {
  /** The directory's path, as it is stored. */
  readonly directory: string;
  readonly given: string;
  readonly stored: string;
}

/** Remembers each look-up that worked only because the file system ignores case or normalization. */
export class Misspellings {
  readonly #byPath = new Map<string, Misspelling>();
  readonly #namespace: Namespace;

  constructor(namespace: Namespace) {
    this.#namespace = namespace;
  }

  note(parent: Directory, key: string, given: string): void {
    const { names, pathType } = this.#namespace.configuration;
    const stored = parent.get(key)?.name;
    if (stored === undefined || stored === names.display(given)) return;
    const directory = pathOf(this.#namespace, parent);
    this.#byPath.set(pathType.childOf(directory, given), { directory, given, stored });
  }

  /** In the order in which they first happened. */
  all(): Misspelling[] {
    return [...this.#byPath.values()];
  }
}
