/** An argument, option or key is not one of the allowed values. The message names it and says what is allowed. */
export class IllegalArgumentException extends Error {
  override name = 'IllegalArgumentException';
}

/** A string is not a path of the file system's path type. */
export class InvalidPathException extends IllegalArgumentException {
  override name = 'InvalidPathException';

  /** @param index Where in `input` the fault lies, or -1 if in no one place. */
  constructor(
    readonly input: string,
    readonly reason: string,
    readonly index = -1,
  ) {
    super(`${reason}${index < 0 ? '' : ` at index ${index}`}: ${input}`);
  }
}

/** A file system was used after `close()`. */
export class ClosedFileSystemException extends Error {
  override name = 'ClosedFileSystemException';

  constructor(message = 'The file system is closed.') {
    super(message);
  }
}

/** A `HeapDisk` has too few free blocks for a write, which therefore changed nothing. */
export class DiskFullException extends Error {
  override name = 'DiskFullException';
  readonly code = 'ENOSPC';

  constructor(neededBytes: number, freeBytes: number) {
    super(`ENOSPC: no space left on device: ${neededBytes} bytes are needed and ${freeBytes} are free`);
  }
}
