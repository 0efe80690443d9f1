const BRAND = Symbol.for('heapfs.Exception');

/** What all errors with Java's names have in common. */
export class Exception extends Error {
  override name = 'Exception';

  /** Also knows the errors of another copy of this module, such as the one that `jest.resetModules()` leads to. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (typeof value !== 'object' || value === null || !(BRAND in value)) return false;
    for (let type: unknown = value.constructor; typeof type === 'function'; type = Object.getPrototypeOf(type)) {
      if (type.name === this.name) return true;
    }
    return false;
  }

  static {
    Object.defineProperty(this.prototype, BRAND, { value: true });
  }

  /** The same as `message`. */
  getMessage(): string {
    return this.message;
  }
}

/** An argument, option or key is not one of the allowed values. The message names it and says what is allowed. */
export class IllegalArgumentException extends Exception {
  override name = 'IllegalArgumentException';
}

/** A string is not a path of the file system's path type. */
export class InvalidPathException extends IllegalArgumentException {
  override name = 'InvalidPathException';

  constructor(
    /** The string that was given. */
    readonly input: string,
    /** What is wrong with it. */
    readonly reason: string,
    /** Where in `input` the fault lies, or -1 if in no one place. */
    readonly index = -1,
  ) {
    super(`${reason}${index < 0 ? '' : ` at index ${index}`}: ${input}`);
  }

  /** The same as `input`. */
  getInput(): string {
    return this.input;
  }

  /** The same as `reason`. */
  getReason(): string {
    return this.reason;
  }

  /** The same as `index`. */
  getIndex(): number {
    return this.index;
  }
}

/** A glob or a regular expression is malformed. */
export class PatternSyntaxException extends IllegalArgumentException {
  override name = 'PatternSyntaxException';

  constructor(
    /** What is wrong. */
    readonly description: string,
    /** The pattern that was given. */
    readonly pattern: string,
    /** Where in `pattern` the fault lies, or -1 if that is not known. */
    readonly index = -1,
  ) {
    super(`${description}${index < 0 ? '' : ` near index ${index}`}: ${pattern}`);
  }

  /** The same as `description`. */
  getDescription(): string {
    return this.description;
  }

  /** The same as `pattern`. */
  getPattern(): string {
    return this.pattern;
  }

  /** The same as `index`. */
  getIndex(): number {
    return this.index;
  }
}

/** Bytes are not a saved state that this file system can hold. Nothing has changed. */
export class InvalidSnapshotException extends IllegalArgumentException {
  override name = 'InvalidSnapshotException';
}

/** No charset has this name. */
export class UnsupportedCharsetException extends IllegalArgumentException {
  override name = 'UnsupportedCharsetException';
}

/** An offset and a length do not lie within their array. */
export class IndexOutOfBoundsException extends Exception {
  override name = 'IndexOutOfBoundsException';
}

/** The file system lacks a feature or an attribute view, or an option does not apply to the operation. */
export class UnsupportedOperationException extends Exception {
  override name = 'UnsupportedOperationException';
}

/** A read-only file system was asked to change. */
export class ReadOnlyFileSystemException extends UnsupportedOperationException {
  override name = 'ReadOnlyFileSystemException';
  /** As `node:fs` has it. */
  readonly code = 'EROFS';
}

/** Objects of two file systems were used where both must be of one. */
export class ProviderMismatchException extends Exception {
  override name = 'ProviderMismatchException';
}

/** An object is in no state for this call. */
export class IllegalStateException extends Exception {
  override name = 'IllegalStateException';
}

/** A directory stream was used after `close()`. */
export class ClosedDirectoryStreamException extends IllegalStateException {
  override name = 'ClosedDirectoryStreamException';
}

/** A watch service was used after `close()`, or was closed during a wait. */
export class ClosedWatchServiceException extends IllegalStateException {
  override name = 'ClosedWatchServiceException';
}

/** A channel was not opened for reading. */
export class NonReadableChannelException extends IllegalStateException {
  override name = 'NonReadableChannelException';
}

/** A channel was not opened for writing. */
export class NonWritableChannelException extends IllegalStateException {
  override name = 'NonWritableChannelException';
}

/** A lock overlaps one that is held, and waiting for that one could never end. */
export class OverlappingFileLockException extends IllegalStateException {
  override name = 'OverlappingFileLockException';
}

/** A file system was used after `close()`. */
export class ClosedFileSystemException extends IllegalStateException {
  override name = 'ClosedFileSystemException';

  constructor(message = 'The file system is closed.') {
    super(message);
  }
}

/** A `HeapDisk` has too few free blocks for a write, which therefore changed nothing. */
export class DiskFullException extends Error {
  override name = 'DiskFullException';
  /** As `node:fs` has it. */
  readonly code = 'ENOSPC';

  constructor(neededBytes: number, freeBytes: number) {
    super(`ENOSPC: no space left on device: ${neededBytes} bytes are needed and ${freeBytes} are free`);
  }
}
