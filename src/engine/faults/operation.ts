import type { AttributeChanges, OpenOptions } from '../provider/provider';

// prettier-ignore
export const OPERATION_NAMES = [
  'open', 'read', 'write', 'truncate', 'fstat', 'fsync', 'close',
  'stat', 'access', 'readdir', 'readlink', 'realpath', 'statfs', 'watch', 'chdir',
  'mkdir', 'rmdir', 'unlink', 'rename', 'link', 'symlink', 'copy',
  'chmod', 'chown', 'utimes', 'setattr',
] as const;

/** The primitives that every call is made of, by the names of their system calls. */
export type OperationName = (typeof OPERATION_NAMES)[number];

/** One use of a primitive. */
export interface Operation {
  readonly op: OperationName;
  /** Absolute, as the program spelt it. For an open file, the path that opened it. */
  readonly path: string;
  /** Where that path leads: in stored spelling and through symbolic links. On a store without links, as `path`. */
  readonly realPath: string;
  /** The new name of `rename`, `link` and `copy`, like `path`. */
  readonly to?: string;
  /** Where `to` leads, like `realPath`. */
  readonly realTo?: string;
  /** For `open`: what for, as the nearest of Node's flags, such as `r`, `w` or `a+`. */
  readonly flags?: string;
  /** How many bytes `read` or `write` asks for, or the size that `truncate` sets. */
  readonly size?: number;
}

/** An operation with its outcome. */
export interface TracedOperation extends Operation {
  /** The code of its failure. Absent if it succeeded. */
  readonly code?: string;
  /** How many bytes `read` or `write` moved. */
  readonly bytes?: number;
  /** Present if a rule made it fail, or cut it short. */
  readonly injected?: true;
}

// prettier-ignore
const CHANGING: ReadonlySet<OperationName> = new Set([
  'write', 'truncate', 'mkdir', 'rmdir', 'unlink', 'rename', 'link', 'symlink', 'copy',
  'chmod', 'chown', 'utimes', 'setattr',
] as const);

/** Whether it succeeded, and is of a kind that changes files. Opening to create or to empty a file is. */
export function isChange({ op, flags = '', code }: TracedOperation): boolean {
  return code === undefined && (CHANGING.has(op) || /^[wa]/.test(flags));
}

export function flagsOf({ read, write, append, create, exclusive, truncate }: OpenOptions): string {
  if (!create && !truncate) return write ? 'r+' : 'r';
  return (append ? 'a' : 'w') + (exclusive ? 'x' : '') + (read ? '+' : '');
}

export function nameOfChange({ mode, owner, extended }: AttributeChanges): OperationName {
  if (owner) return 'chown';
  if (mode !== undefined) return 'chmod';
  return extended ? 'setattr' : 'utimes';
}

/** On one line, as in `write /work/a.log 512 bytes: ENOSPC (injected)`. */
export function describeOperation(operation: TracedOperation): string {
  const { op, path, to, flags, size, bytes = size, code, injected } = operation;
  const parts = [op, path, to && `-> ${to}`, flags && `(${flags})`, bytes !== undefined && `${bytes} bytes`];
  return parts.filter(Boolean).join(' ') + (code ? `: ${code}` : '') + (injected ? ' (injected)' : '');
}
