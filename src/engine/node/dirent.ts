import type { Buffer } from 'node:buffer';
import { COMMON_CONSTANTS, DIRENT_TYPES } from '../platform/constants';
import type { DirectoryEntry } from '../provider/provider';
import { encodeName, type Encoding } from './arguments/encoding';
import { NODE } from '../../runtime/node-version';

const TYPE = Symbol('type');

/** `fs.Dirent`. */
export class Dirent {
  declare name: string | Buffer;
  declare parentPath: string | Buffer;
  /** The former name of `parentPath`, which Node 24 dropped. */
  declare path?: string | Buffer;
  declare private [TYPE]: number;

  /** @param type One of the `UV_DIRENT_*` constants. */
  constructor(name: string | Buffer, type: number, parentPath: string | Buffer) {
    this.name = name;
    this.parentPath = parentPath;
    if (NODE.direntHasPath) this.path = parentPath;
    this[TYPE] = type;
  }

  isDirectory(): boolean {
    return this[TYPE] === COMMON_CONSTANTS.UV_DIRENT_DIR;
  }

  isFile(): boolean {
    return this[TYPE] === COMMON_CONSTANTS.UV_DIRENT_FILE;
  }

  isBlockDevice(): boolean {
    return this[TYPE] === COMMON_CONSTANTS.UV_DIRENT_BLOCK;
  }

  isCharacterDevice(): boolean {
    return this[TYPE] === COMMON_CONSTANTS.UV_DIRENT_CHAR;
  }

  isSymbolicLink(): boolean {
    return this[TYPE] === COMMON_CONSTANTS.UV_DIRENT_LINK;
  }

  isFIFO(): boolean {
    return this[TYPE] === COMMON_CONSTANTS.UV_DIRENT_FIFO;
  }

  isSocket(): boolean {
    return this[TYPE] === COMMON_CONSTANTS.UV_DIRENT_SOCKET;
  }
}

export function toDirent({ name, kind }: DirectoryEntry, parentPath: string | Buffer, encoding: Encoding): Dirent {
  return new Dirent(encodeName(name, encoding), DIRENT_TYPES[kind], parentPath);
}
