import { IllegalArgumentException } from '../../engine/errors/exceptions';
import { requireBoolean, requireOneOf, requireOptions } from '../../engine/errors/illegal-argument';
import { optionalSecret, TUNING_OPTIONS, type RemoteOptions } from '../remote/remote-options';

/** The `env` of a `webdav://` or `webdavs://` file system. */
export interface WebDavOptions extends RemoteOptions {
  readonly username?: string;
  readonly password?: string;
  /** How the password is sent. By default, as the server asks. With `digest`, it is never sent in the clear. */
  readonly authType?: 'basic' | 'digest';
  /** A bearer token, in place of `username` and `password`. */
  readonly token?: string;
  /**
   * Sends a large file as it is written, without a temporary copy. It is off by default, because some servers store
   * such an upload as an empty file.
   */
  readonly chunkedUploads?: boolean;
  /**
   * Lets a directory that lists as empty be deleted on a server that does not list dot files, such as nginx. Any dot
   * files in it are deleted too. By default that is refused.
   */
  readonly deleteUnlisted?: boolean;
}

/** @internal */
export interface WebDavSettings extends Pick<WebDavOptions, 'username' | 'password' | 'authType' | 'token'> {
  /** The base URL, with no slash at its end. */
  readonly url: string;
  readonly chunkedUploads: boolean;
  readonly deleteUnlisted: boolean;
}

const OPTIONS = ['username', 'password', 'authType', 'token', 'chunkedUploads', 'deleteUnlisted', ...TUNING_OPTIONS];

/** @internal */
export function toSettings(uri: string, options: WebDavOptions): WebDavSettings {
  requireOptions('WebDAV', options, OPTIONS);
  const username = optionalSecret('username', options.username, /^[^:"\p{Cc}]+$/u, 'text without a colon or a quote');
  const password = optionalSecret('password', options.password, /^/, 'a string');
  const token = optionalSecret('token', options.token, /^[!-~]+$/, 'ASCII text without spaces');
  const { authType, chunkedUploads = false, deleteUnlisted = false } = options;
  if (token !== undefined && username !== undefined)
    throw new IllegalArgumentException('WebDAV: give either a token or a username, not both.');
  if (username === undefined && (password ?? authType) !== undefined)
    throw new IllegalArgumentException('WebDAV: password and authType need a username.');
  return {
    url: uri.replace(/^webdav/, 'http'),
    username,
    password,
    token,
    authType: authType === undefined ? undefined : requireOneOf('authType', authType, ['basic', 'digest'] as const),
    chunkedUploads: requireBoolean('chunkedUploads', chunkedUploads),
    deleteUnlisted: requireBoolean('deleteUnlisted', deleteUnlisted),
  };
}
