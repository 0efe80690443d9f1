import { NODE } from '../../../runtime/node-version';
import { nameToText } from '../../path/name-bytes';
import type { Context } from '../context';
import { nativeRefusal } from '../errors/coded-errors';
import { refusal } from '../errors/system-error';

const ERRNOS = { EEXIST: 17, ENOTDIR: 20, EISDIR: 21, EINVAL: 22 };

interface Wording {
  readonly code: string;
  readonly systemCode: keyof typeof ERRNOS;
  readonly summary: string;
  /** In these two, `$from` and `$to` stand for the paths. */
  readonly message: string;
  readonly nativeMessage: string;
}

const INVALID = { code: 'ERR_FS_CP_EINVAL', systemCode: 'EINVAL', summary: 'Invalid src or dest' } as const;

const REFUSALS = {
  sameFile: {
    ...INVALID,
    message: 'src and dest cannot be the same',
    nativeMessage: 'src and dest cannot be the same $to',
  },
  intoItself: {
    ...INVALID,
    message: 'cannot copy $from to a subdirectory of self $to',
    nativeMessage: 'Cannot copy $from to a subdirectory of self $to',
  },
  directoryOntoOther: {
    code: 'ERR_FS_CP_DIR_TO_NON_DIR',
    systemCode: 'EISDIR',
    summary: 'Cannot overwrite non-directory with directory',
    message: 'cannot overwrite non-directory $to with directory $from',
    nativeMessage: 'Cannot overwrite non-directory $to with directory $from',
  },
  otherOntoDirectory: {
    code: 'ERR_FS_CP_NON_DIR_TO_DIR',
    systemCode: 'ENOTDIR',
    summary: 'Cannot overwrite directory with non-directory',
    message: 'cannot overwrite directory $to with non-directory $from',
    nativeMessage: 'Cannot overwrite directory $to with non-directory $from',
  },
  notRecursive: {
    code: 'ERR_FS_EISDIR',
    systemCode: 'EISDIR',
    summary: 'Path is a directory',
    message: '$from is a directory (not copied)',
    nativeMessage: 'Recursive option not enabled, cannot copy a directory: $from',
  },
  exists: {
    code: 'ERR_FS_CP_EEXIST',
    systemCode: 'EEXIST',
    summary: 'Target already exists',
    message: '$to already exists',
    nativeMessage: '[ERR_FS_CP_EEXIST]: Target already exists: cp returned EEXIST ($to already exists)',
  },
  linkOntoItsAncestor: {
    code: 'ERR_FS_CP_SYMLINK_TO_SUBDIRECTORY',
    systemCode: 'EINVAL',
    summary: 'Cannot overwrite symlink in subdirectory of self',
    message: 'cannot overwrite $to with $from',
    nativeMessage: 'cannot overwrite $to with $from',
  },
} satisfies Record<string, Wording>;

export type Refusal = keyof typeof REFUSALS;

export interface Pair {
  readonly from: string;
  readonly to: string;
}

/** What Node's JavaScript throws. `blamed` becomes the error's `path`. */
export function refuse({ form }: Context, reason: Refusal, pair: Pair, blamed = pair.to): Error {
  const { code, systemCode, summary, message }: Wording = REFUSALS[reason];
  const isMisnumbered = reason === 'notRecursive' && form === 'sync' && !NODE.cpSyncIsNative;
  const errno = isMisnumbered ? ERRNOS.EINVAL : ERRNOS[systemCode];
  const path = nameToText(blamed);
  return refusal(code, summary, { message: fillIn(message, pair), path, syscall: 'cp', errno, code: systemCode });
}

/** What Node's C++ throws. */
export function refuseNatively(reason: Refusal, pair: Pair): Error {
  return nativeRefusal(REFUSALS[reason].code, fillIn(REFUSALS[reason].nativeMessage, pair));
}

function fillIn(message: string, pair: Pair): string {
  return message.replace(/\$(from|to)/g, (_match, end: keyof Pair) => nameToText(pair[end]));
}
