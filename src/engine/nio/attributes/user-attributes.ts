import { quote, requireString } from '../../errors/illegal-argument';
import { FileSystemException } from '../../errors/io-exceptions';
import { exceedsBytes } from '../../path/name-bytes';
import { READ, WRITE } from '../../platform/permissions';
import { requireBytes } from '../bytes';
import type { Face } from '../face';
import { faceOf, type Path } from '../path';
import { storing } from './attribute-table';

const PREFIX = 'user:';
/** Linux's limits, in bytes. */
const MAX_NAME = 250;
const MAX_VALUE = 65_536;

/** The `user` attributes of one file. They are guarded as its content is, and a link itself has none. */
export class UserAttributes {
  readonly #face: Face;
  readonly #path: Path;
  readonly #follow: boolean;

  constructor(path: Path, follow: boolean) {
    this.#path = path;
    this.#follow = follow;
    this.#face = faceOf(path);
  }

  names(): string[] {
    const keys = [...this.#stored(READ).keys()];
    return keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
  }

  /** A copy of the value. */
  get(name: string): Uint8Array {
    return new Uint8Array(this.#existing(name, READ));
  }

  set(name: string, value: unknown): void {
    const key = this.#keyOf(name);
    const bytes = requireBytes(key, value);
    if (bytes.length > MAX_VALUE) throw this.error(`The value of ${key} has more than ${MAX_VALUE} bytes`, 'E2BIG');
    this.#stored(WRITE);
    this.#change(key, new Uint8Array(bytes));
  }

  delete(name: string): void {
    this.#existing(name, WRITE);
    this.#change(this.#keyOf(name), undefined);
  }

  error(reason: string, code: string): Error {
    return new FileSystemException(this.#path.toString(), null, reason, code);
  }

  #keyOf(name: string): string {
    requireString('The name of an attribute', name);
    if (name !== '' && !exceedsBytes(name, MAX_NAME)) return PREFIX + name;
    throw this.error(`The name of a user attribute must have 1 to ${MAX_NAME} bytes`, 'EINVAL');
  }

  #existing(name: string, wanted: number): Uint8Array {
    const key = this.#keyOf(name);
    const value = this.#stored(wanted).get(key);
    if (value === undefined) throw this.error(`It has no user attribute ${quote(name)}`, 'ENODATA');
    return requireBytes(key, value);
  }

  #stored(wanted: number): ReadonlyMap<string, unknown> {
    const face = this.#face;
    const path = this.#path;
    const follow = this.#follow;
    const { kind, extended } = face.stat(path, follow);
    if (kind === 'link') throw face.error('linkLoop', 'open', path);
    face.check(face.provider.access(face.locate(path), wanted, follow), 'open', path);
    return extended ?? new Map();
  }

  #change(key: string, value: Uint8Array | undefined): void {
    const face = this.#face;
    const path = this.#path;
    face.check(face.provider.change(face.locate(path), storing(key, value), this.#follow), 'setxattr', path);
  }
}
