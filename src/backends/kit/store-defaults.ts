import { Configuration } from '../../engine/config/configuration';
import { Feature } from '../../engine/config/feature';
import { PathType } from '../../engine/path/path-type';
import { ErrorCodes } from '../../engine/platform/error-codes';
import { linux } from '../../engine/platform/linux';
import type { Platform } from '../../engine/platform/platform';

/** The root `/`, which is also the working directory, with no links and only the basic attributes. */
export function storeConfiguration(pathType = PathType.unix(), root = '/', ...moreRoots: string[]): Configuration {
  return Configuration.builder(pathType)
    .setRoots(root, ...moreRoots)
    .setSupportedFeatures(Feature.FILE_CHANNEL)
    .setAttributeViews('basic')
    .build();
}

/**
 * Linux, but a link is refused with ENOTSUP, since EPERM would suggest a missing right, and a real path takes one
 * look-up rather than one for each name.
 * @internal
 */
export const storePlatform: Platform = {
  ...linux,
  errors: new ErrorCodes('linux', {
    mkdir: { isRoot: 'EEXIST' },
    rename: { isDotEntry: 'EBUSY' },
    ftruncate: { wrongOpenMode: 'EINVAL' },
  }),
  libuv: { ...linux.libuv, resolvesNameByName: false },
};
