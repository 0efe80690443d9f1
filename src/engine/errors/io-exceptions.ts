import { Exception } from './exceptions';

/** Reading, writing or finding a file failed. */
export class IOException extends Exception {
  override name = 'IOException';

  constructor(
    message?: string,
    /** What `node:fs` would call this failure on the file system's platform, such as `ENOENT`. */
    readonly code = 'EIO',
  ) {
    super(message);
  }
}

/** An operation on one or two files failed. The message is `file -> otherFile: reason`, less what is absent. */
export class FileSystemException extends IOException {
  /** The code of an error of this class that is given none. */
  protected static readonly usualCode: string = 'EIO';
  override name = 'FileSystemException';

  constructor(
    /** The path that the operation was on. */
    readonly file: string | null,
    /** The second path of a copy, a move or a link. */
    readonly otherFile: string | null = null,
    /** Why it failed, where the class does not say all. */
    readonly reason: string | null = null,
    code?: string,
  ) {
    const files = [file, otherFile].filter((each) => each !== null).join(' -> ');
    super(reason === null ? files : files === '' ? reason : `${files}: ${reason}`, code ?? new.target.usualCode);
  }

  /** The same as `file`. */
  getFile(): string | null {
    return this.file;
  }

  /** The same as `otherFile`. */
  getOtherFile(): string | null {
    return this.otherFile;
  }

  /** The same as `reason`. */
  getReason(): string | null {
    return this.reason;
  }
}

/** The file, or a directory above it, does not exist. */
export class NoSuchFileException extends FileSystemException {
  protected static override readonly usualCode = 'ENOENT';
  override name = 'NoSuchFileException';
}

/** The name is taken. */
export class FileAlreadyExistsException extends FileSystemException {
  protected static override readonly usualCode = 'EEXIST';
  override name = 'FileAlreadyExistsException';
}

/** A directory with entries cannot be deleted, replaced, or moved to another volume. */
export class DirectoryNotEmptyException extends FileSystemException {
  protected static override readonly usualCode = 'ENOTEMPTY';
  override name = 'DirectoryNotEmptyException';
}

/** Only a directory can be listed or watched. */
export class NotDirectoryException extends FileSystemException {
  protected static override readonly usualCode = 'ENOTDIR';
  override name = 'NotDirectoryException';
}

/** The file is not a symbolic link. */
export class NotLinkException extends FileSystemException {
  protected static override readonly usualCode = 'EINVAL';
  override name = 'NotLinkException';
}

/** The file's permissions forbid the operation. */
export class AccessDeniedException extends FileSystemException {
  protected static override readonly usualCode = 'EACCES';
  override name = 'AccessDeniedException';
}

/** A walk that follows links came back to a directory that it is in. */
export class FileSystemLoopException extends FileSystemException {
  protected static override readonly usualCode = 'ELOOP';
  override name = 'FileSystemLoopException';
}

/** An atomic move cannot leave its volume. */
export class AtomicMoveNotSupportedException extends FileSystemException {
  protected static override readonly usualCode = 'EXDEV';
  override name = 'AtomicMoveNotSupportedException';
}

/** A file ended before the bytes that were asked for. */
export class EOFException extends IOException {
  override name = 'EOFException';

  constructor(message?: string) {
    super(message, 'EOF');
  }
}

/** A channel or a stream was used after it, or its file system, was closed. */
export class ClosedChannelException extends IOException {
  override name = 'ClosedChannelException';

  constructor(message = 'The channel is closed.') {
    super(message, 'EBADF');
  }
}

/** A channel was closed while an operation on it was under way. */
export class AsynchronousCloseException extends ClosedChannelException {
  override name = 'AsynchronousCloseException';
}

/** Text could not be turned into bytes, or bytes into text. */
export class CharacterCodingException extends IOException {
  override name = 'CharacterCodingException';

  constructor(message?: string) {
    super(message, 'EILSEQ');
  }
}

/** Bytes are not valid in their charset, or text holds half of a surrogate pair. */
export class MalformedInputException extends CharacterCodingException {
  override name = 'MalformedInputException';
}

/** The charset has no bytes for a character. */
export class UnmappableCharacterException extends CharacterCodingException {
  override name = 'UnmappableCharacterException';
}

/** No user or group can have this name. */
export class UserPrincipalNotFoundException extends IOException {
  override name = 'UserPrincipalNotFoundException';
}
