/** Why an operation failed, in words of no platform. A platform turns it into a code and a number. */
export type Reason = Exclude<keyof typeof Failure, 'prototype'>;

/**
 * A failed operation, as a value. Providers return one of these constants and never throw it, because a
 * throw costs ten times a look-up. `fs` or `Files` builds the error, if the program will see it.
 */
export class Failure {
  /** Nothing has this name, or the name of a directory above it. */
  static readonly notFound: Failure = new Failure('notFound');
  /** The name is taken. */
  static readonly exists: Failure = new Failure('exists');
  /** The operation needs a directory, and the path names something else. */
  static readonly notDirectory: Failure = new Failure('notDirectory');
  /** A name before the last one is not a directory. */
  static readonly parentNotDirectory: Failure = new Failure('parentNotDirectory');
  /** The operation needs something else than a directory. */
  static readonly isDirectory: Failure = new Failure('isDirectory');
  /** The directory has entries. */
  static readonly notEmpty: Failure = new Failure('notEmpty');
  /** The operation needs a symbolic link. */
  static readonly notLink: Failure = new Failure('notLink');
  /** The operation needs a directory entry, and the path is a root. */
  static readonly isRoot: Failure = new Failure('isRoot');
  /** The operation needs a directory entry, and the path ends in `.` or `..`. */
  static readonly isDotEntry: Failure = new Failure('isDotEntry');
  /** A directory would become its own descendant. */
  static readonly intoItself: Failure = new Failure('intoItself');
  /** The two paths are on different volumes. */
  static readonly crossDevice: Failure = new Failure('crossDevice');

  /** The permission bits forbid it. */
  static readonly accessDenied: Failure = new Failure('accessDenied');
  /** No permission bit would allow it to this user. */
  static readonly notPermitted: Failure = new Failure('notPermitted');
  /** The store takes no changes. */
  static readonly readOnlyFileSystem: Failure = new Failure('readOnlyFileSystem');
  /** Another program holds the file, or the directory is a working directory. */
  static readonly busy: Failure = new Failure('busy');

  /** The name has a character that the store forbids. */
  static readonly illegalName: Failure = new Failure('illegalName');
  /** The name is not valid Unicode, and has to be. */
  static readonly illegalEncoding: Failure = new Failure('illegalEncoding');
  /** One name is over the store's limit. */
  static readonly nameTooLong: Failure = new Failure('nameTooLong');
  /** The whole path is over the store's limit. */
  static readonly pathTooLong: Failure = new Failure('pathTooLong');
  /** Too many symbolic links were followed, or one was met where following is forbidden. */
  static readonly linkLoop: Failure = new Failure('linkLoop');
  /** The file has all the hard links that it can have. */
  static readonly tooManyLinks: Failure = new Failure('tooManyLinks');
  /** No more files can be open at once. */
  static readonly tooManyOpenFiles: Failure = new Failure('tooManyOpenFiles');
  /** The file would be over the store's limit. */
  static readonly fileTooLarge: Failure = new Failure('fileTooLarge');
  /** The store is full. */
  static readonly noSpace: Failure = new Failure('noSpace');

  /** The file has been closed. */
  static readonly notOpen: Failure = new Failure('notOpen');
  /** The file is open, but not for this. */
  static readonly wrongOpenMode: Failure = new Failure('wrongOpenMode');
  /** The request makes no sense for this file. */
  static readonly invalidArgument: Failure = new Failure('invalidArgument');
  /** The store cannot do this at all. */
  static readonly unsupported: Failure = new Failure('unsupported');
  /** The store itself failed. Say how with `because`. */
  static readonly ioError: Failure = new Failure('ioError');
  /** The whole file system has been closed. */
  static readonly closed: Failure = new Failure('closed');

  private constructor(
    /** The name of its constant. */
    readonly reason: Reason,
    /** What the error's message says besides its usual words. */
    readonly detail?: string,
    /** The error's code, where that is not the platform's for `reason`. */
    readonly code?: string,
  ) {}

  /** The same failure with its cause in words. Not for `notFound` or `exists`: callers compare those by identity. */
  because(detail: string): Failure {
    return new Failure(this.reason, detail, this.code);
  }

  /** The same failure under one of Node's codes, such as `ETIMEDOUT`. */
  withCode(code: string): Failure {
    return new Failure(this.reason, this.detail, code);
  }
}
