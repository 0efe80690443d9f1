import type { User } from '../../platform/permissions';

const LIMIT = 4096;

/**
 * The directories that link-free paths led one user to, so that a look-up walks only its last name. It
 * must be cleared when a directory loses its name or changes its permissions, and when the working directory changes.
 */
export class KnownDirectories {
  #numbers: Map<string, number> | undefined = undefined;
  #user: User | undefined = undefined;

  get(path: string, user: User): number | undefined {
    return user === this.#user ? this.#numbers?.get(path) : undefined;
  }

  add(path: string, user: User, number: number): void {
    if (this.#numbers === undefined || user !== this.#user || this.#numbers.size === LIMIT) this.#numbers = new Map();
    this.#user = user;
    this.#numbers.set(path, number);
  }

  clear(): void {
    this.#numbers = undefined;
  }
}
