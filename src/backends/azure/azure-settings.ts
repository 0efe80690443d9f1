import { IllegalArgumentException } from '../../engine/errors/exceptions';
import { illegalArgument, requireInteger, requireOptions } from '../../engine/errors/illegal-argument';
import { optionalSecret, TUNING_OPTIONS, type RemoteOptions } from '../remote/remote-options';

/** The `env` of an `azb://` file system. */
export interface AzureOptions extends RemoteOptions {
  /** Needed with `accountKey`. */
  readonly accountName?: string;
  /** The shared key, in base64. */
  readonly accountKey?: string;
  /** A shared access signature, in place of `accountKey`. */
  readonly sasToken?: string;
  /** The roots, as an array or separated by commas. Those that are missing are created. The first is the default. */
  readonly containers: readonly string[] | string;
  /** How many entries one request of a listing asks for. By default 5,000, which is the most. */
  readonly pageSize?: number;
}

/** @internal */
export interface AzureSettings {
  readonly endpoint: string;
  readonly credential: { readonly accountName: string; readonly accountKey: string } | { readonly sasToken: string };
  readonly containers: readonly string[];
  readonly pageSize: number;
}

const OPTIONS = ['accountName', 'accountKey', 'sasToken', 'containers', 'pageSize', ...TUNING_OPTIONS];
const MAX_PAGE_SIZE = 5000;
const CONTAINER_NAME = /^(?:(?=.{3,63}$)[a-z\d]+(?:-[a-z\d]+)*|\$(?:root|web|logs))$/;

/** @internal */
export function toSettings(endpoint: string, options: Partial<AzureOptions>): AzureSettings {
  requireOptions('Azure', options, OPTIONS);
  return {
    endpoint,
    credential: toCredential(options),
    containers: toContainers(options.containers),
    pageSize: requireInteger('pageSize', options.pageSize ?? MAX_PAGE_SIZE, 1, MAX_PAGE_SIZE),
  };
}

function toCredential(options: Partial<AzureOptions>): AzureSettings['credential'] {
  const accountName = optionalSecret('accountName', options.accountName, /^[a-z\d]+$/, 'lower-case letters and digits');
  const accountKey = optionalSecret('accountKey', options.accountKey, /^[A-Za-z\d+/]+={0,2}$/, 'text in base64');
  const sasToken = optionalSecret('sasToken', options.sasToken, /^\??(?:[^?#\s]*&)?sig=[^?#\s]+$/, 'a query with sig=');
  if (sasToken !== undefined && accountKey === undefined) return { sasToken: sasToken.replace(/^\?/, '') };
  if (sasToken === undefined && accountName !== undefined && accountKey !== undefined)
    return { accountName, accountKey };
  throw new IllegalArgumentException('Azure: env needs either accountName with accountKey, or sasToken.');
}

function toContainers(given: unknown): string[] {
  const names: unknown = typeof given === 'string' ? given.split(',').map((name) => name.trim()) : given;
  if (!Array.isArray(names) || names.length === 0) throw illegalArgument('containers', 'one or more names', given);
  const checked = names.map((name: unknown) => {
    if (typeof name === 'string' && CONTAINER_NAME.test(name)) return name;
    throw illegalArgument(
      'Each of containers',
      '3 to 63 lower-case letters and digits, with single hyphens between',
      name,
    );
  });
  return [...new Set(checked)];
}
