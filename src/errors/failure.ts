/** Why an operation failed, in words of no platform. A platform turns it into a code and a number. */
export type Reason = Exclude<keyof typeof Failure, 'prototype'>;

/**
 * A failed operation, as a value. Providers return one of these constants and never throw it, because a
 * throw costs ten times a look-up. A face builds the error, and only if its caller will see it.
 */
export class Failure {
  static readonly notFound: Failure = new Failure('notFound');
  static readonly exists: Failure = new Failure('exists');
  /** The operation needs a directory, and the path names something else. */
  static readonly notDirectory: Failure = new Failure('notDirectory');
  /** A name before the last one is not a directory. */
  static readonly parentNotDirectory: Failure = new Failure('parentNotDirectory');
  static readonly isDirectory: Failure = new Failure('isDirectory');
  static readonly notEmpty: Failure = new Failure('notEmpty');
  static readonly notLink: Failure = new Failure('notLink');
  /** The operation needs a directory entry, and the path is a root. */
  static readonly isRoot: Failure = new Failure('isRoot');
  /** The operation needs a directory entry, and the path ends in `.` or `..`. */
  static readonly isDotEntry: Failure = new Failure('isDotEntry');
  /** A directory would become its own descendant. */
  static readonly intoItself: Failure = new Failure('intoItself');
  static readonly crossDevice: Failure = new Failure('crossDevice');

  /** The permission bits forbid it. */
  static readonly accessDenied: Failure = new Failure('accessDenied');
  /** No permission bit would allow it to this user. */
  static readonly notPermitted: Failure = new Failure('notPermitted');
  static readonly readOnlyFileSystem: Failure = new Failure('readOnlyFileSystem');
  /** Another program holds the file, or the directory is a working directory. */
  static readonly busy: Failure = new Failure('busy');

  static readonly illegalName: Failure = new Failure('illegalName');
  static readonly illegalEncoding: Failure = new Failure('illegalEncoding');
  static readonly nameTooLong: Failure = new Failure('nameTooLong');
  static readonly pathTooLong: Failure = new Failure('pathTooLong');
  /** Too many symbolic links were followed, or one was met where following is forbidden. */
  static readonly linkLoop: Failure = new Failure('linkLoop');
  static readonly tooManyLinks: Failure = new Failure('tooManyLinks');
  static readonly tooManyOpenFiles: Failure = new Failure('tooManyOpenFiles');
  static readonly fileTooLarge: Failure = new Failure('fileTooLarge');
  static readonly noSpace: Failure = new Failure('noSpace');

  static readonly notOpen: Failure = new Failure('notOpen');
  /** The file is open, but not for this. */
  static readonly wrongOpenMode: Failure = new Failure('wrongOpenMode');
  static readonly invalidArgument: Failure = new Failure('invalidArgument');
  static readonly unsupported: Failure = new Failure('unsupported');
  static readonly ioError: Failure = new Failure('ioError');
  /** The whole file system has been closed. */
  static readonly closed: Failure = new Failure('closed');

  private constructor(
    readonly reason: Reason,
    /** What the error's message says besides its usual words. */
    readonly detail?: string,
    /** The error's code, where that is not the platform's for `reason`. */
    readonly code?: string,
  ) {}

  /** The same failure with its cause in words. Callers know a plain miss by its constant, so leave those as they are. */
  because(detail: string): Failure {
    return new Failure(this.reason, detail, this.code);
  }

  /** The same failure under one of Node's codes, such as `ETIMEDOUT`. */
  withCode(code: string): Failure {
    return new Failure(this.reason, this.detail, code);
  }
}
