import { FILE_TYPE_BITS } from '../../../engine/platform/constants';
import { Version, type Header } from './records';

/** The systems that an entry can say it was made on. The last two keep a mode in the high half of its attributes. */
const System = { DOS: 0, UNIX: 3, MAC_OS: 19 } as const;
const DOS_DIRECTORY = 0x10;
const TYPE_MASK = 0o170000;
const PERMISSION_MASK = 0o7777;

type Origin = Pick<Header, 'madeBy' | 'externalAttributes'>;

/** The file type and the permission bits, or 0 if the entry has none. */
function unixModeOf({ madeBy, externalAttributes }: Origin): number {
  const system = madeBy >> 8;
  return system === System.UNIX || system === System.MAC_OS ? externalAttributes >>> 16 : 0;
}

export function storedModeOf(entry: Origin): number | undefined {
  const mode = unixModeOf(entry);
  return mode === 0 ? undefined : mode & PERMISSION_MASK;
}

/** The fields that store these permissions, or none. What `old` marks as a symbolic link stays one. */
export function modeFields(kind: 'file' | 'directory', permissions: number | undefined, old?: Origin): Origin {
  const dosAttributes = kind === 'directory' ? DOS_DIRECTORY : 0;
  const isLink = old !== undefined && (unixModeOf(old) & TYPE_MASK) === FILE_TYPE_BITS.link;
  const mode = permissions === undefined ? 0 : FILE_TYPE_BITS[isLink ? 'link' : kind] | permissions;
  return {
    madeBy: ((mode === 0 ? System.DOS : System.UNIX) << 8) | Version.DEFLATE,
    externalAttributes: mode * 0x10000 + dosAttributes,
  };
}
