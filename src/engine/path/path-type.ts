import { Buffer } from '../../runtime/bytes';
import { InvalidPathException } from '../errors/exceptions';
import { illegalArgument } from '../errors/illegal-argument';
import { nameFromBytes, nameToBytes } from './name-bytes';

/** A path taken apart. */
export interface ParsedPath {
  /** `null` for a relative path. */
  readonly root: string | null;
  readonly names: readonly string[];
}

/** The syntax of paths: roots and separators. For a syntax of your own, extend it and implement `rootOf`. */
export abstract class PathType {
  /** One root, `/`, which is also the separator. */
  static unix(): PathType {
    return UNIX;
  }

  /** Drive roots (`C:\`) and UNC roots (`\\host\share\`). The separator is `\`, and `/` is accepted too. */
  static windows(): PathType {
    return WINDOWS;
  }

  /** Separators that are accepted on input and never written. */
  readonly otherSeparators: readonly string[];

  protected constructor(
    /** Whether a file system may have more than one root. */
    readonly allowsMultipleRoots: boolean,
    /** What parts the names of a path. */
    readonly separator: string,
    ...otherSeparators: string[]
  ) {
    for (const each of [separator, ...otherSeparators]) {
      if (typeof each !== 'string' || each.length !== 1) throw illegalArgument('A separator', 'one character', each);
    }
    this.otherSeparators = Object.freeze(otherSeparators);
  }

  /** The start of `path` that is a root, or `''` if it has none. `path` uses the main separator only. */
  abstract rootOf(path: string): string;

  /** The usual spelling of a root that `rootOf` returned. A root and its first name are joined with nothing between. */
  formatRoot(root: string): string {
    return root;
  }

  /** Whether a path with this root needs nothing from the working directory. */
  isAbsoluteRoot(root: string): boolean {
    return root !== '';
  }

  /** The path with each of `otherSeparators` turned into the main one. */
  withMainSeparator(path: string): string {
    const others = this.otherSeparators;
    for (let index = 0; index < others.length; index++) {
      const other = others[index]!;
      if (path.includes(other)) path = path.replaceAll(other, this.separator);
    }
    return path;
  }

  /** Takes a path apart without checking its names. Empty names are dropped; `.` and `..` are kept. */
  split(path: string): ParsedPath {
    const text = this.withMainSeparator(path);
    const root = this.rootOf(text);
    const names = text.slice(root.length).split(this.separator);
    return { root: root === '' ? null : this.formatRoot(root), names: names.filter((name) => name !== '') };
  }

  /** As `split`, but throws an `InvalidPathException` for a string that is not a path of this type. */
  parsePath(path: string): ParsedPath {
    if (path.includes('\0')) throw new InvalidPathException(path, 'Nul character not allowed', path.indexOf('\0'));
    return this.split(path);
  }

  /** The inverse of `split`. */
  format(root: string | null, names: readonly string[]): string {
    return (root ?? '') + names.join(this.separator);
  }

  /** Checks a path as `parsePath` does, and spells it as `format` does. */
  respell(path: string): string {
    const { root, names } = this.parsePath(path);
    return this.format(root, names);
  }

  /** An absolute path as the path of a URI, such as `/a%20b`, `/C:/a` or `//host/share/a`. */
  toUriPath(path: string): string {
    const parts = path.split(this.separator).map(encodeUriName);
    return (path.startsWith(this.separator) ? '' : '/') + parts.join('/');
  }

  /** The inverse of `toUriPath`. Throws an `IllegalArgumentException` if that gives no absolute path. */
  fromUriPath(uriPath: string): string {
    const names = uriPath.split('/').map(decodeUriName);
    const joined = names.join(this.separator);
    const path = [joined, joined.slice(1), joined.slice(1) + this.separator].find((each) =>
      this.isAbsoluteRoot(this.rootOf(each)),
    );
    const hidesSeparator = names.some((name) => this.withMainSeparator(name).includes(this.separator));
    if (path !== undefined && uriPath.startsWith('/') && !hidesSeparator) return this.respell(path);
    throw illegalArgument('The path of the URI', 'an absolute path with no escaped separator', uriPath);
  }

  /** The path of an entry of `directory`. Nothing is normalized. */
  childOf(directory: string, name: string): string {
    const needsNoSeparator = directory.endsWith(this.separator) || directory === this.rootOf(directory);
    return needsNoSeparator ? directory + name : directory + this.separator + name;
  }
}

function encodeUriName(name: string): string {
  const escape = (run: string): string => nameToBytes(run).toString('hex').toUpperCase().replace(/../g, '%$&');
  return name.replace(/[^\w.~!$&'()*+,;=:@-]+/g, escape);
}

function decodeUriName(name: string): string {
  return name.replace(/(?:%[\da-f]{2})+/gi, (run) => nameFromBytes(Buffer.from(run.replaceAll('%', ''), 'hex')));
}

class UnixPathType extends PathType {
  constructor() {
    super(false, '/');
  }

  rootOf(path: string): string {
    return path.startsWith('/') ? '/' : '';
  }

  override respell(path: string): string {
    return path.endsWith('/') || path.includes('//') || path.includes('\0') ? super.respell(path) : path;
  }
}

/** `C:\`, `C:`, `\\host\share\` or `\`. */
const WINDOWS_ROOT = /^(?:[a-zA-Z]:\\?|\\\\[^\\]+\\+[^\\]+\\?|\\)/;
// eslint-disable-next-line no-control-regex
const WINDOWS_RESERVED = /[<>:"|?*\0-\x1f]/g;

/** What calls for a closer look, after the drive: a reserved character, a trailing space, or a spare separator. */
// eslint-disable-next-line no-control-regex
const WINDOWS_IRREGULAR = /[<>"|?*\0-\x1f]|[ \\](?:\\|$)|(?<!^[a-zA-Z]):/;

class WindowsPathType extends PathType {
  constructor() {
    super(true, '\\', '/');
  }

  rootOf(path: string): string {
    return WINDOWS_ROOT.exec(path)?.[0] ?? '';
  }

  /** Every look-up comes here, and the general loop would add a tenth to it. */
  override withMainSeparator(path: string): string {
    return path.includes('/') ? path.replaceAll('/', '\\') : path;
  }

  override formatRoot(root: string): string {
    return root.startsWith('\\\\') ? `\\${`${root}\\`.replace(/\\+/g, '\\')}` : root;
  }

  override isAbsoluteRoot(root: string): boolean {
    return root.length > 2;
  }

  override respell(path: string): string {
    const text = this.withMainSeparator(path);
    return WINDOWS_IRREGULAR.test(text) ? super.respell(path) : text;
  }

  override parsePath(path: string): ParsedPath {
    const text = this.withMainSeparator(path);
    const root = this.rootOf(text);
    if (root === '\\' && text.startsWith('\\\\'))
      throw new InvalidPathException(path, 'UNC path needs a host and a share');
    WINDOWS_RESERVED.lastIndex = root[1] === ':' ? 2 : 0;
    const reserved = WINDOWS_RESERVED.exec(text);
    if (reserved) throw new InvalidPathException(path, `Illegal char <${reserved[0]}>`, reserved.index);
    const trailingSpace = text.search(/ (\\|$)/);
    if (trailingSpace >= 0) throw new InvalidPathException(path, 'Trailing char < >', trailingSpace);
    return this.split(text);
  }
}

const UNIX = new UnixPathType();
const WINDOWS = new WindowsPathType();
