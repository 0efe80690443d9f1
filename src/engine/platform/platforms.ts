import { darwin } from './darwin';
import { linux } from './linux';
import type { Platform, PlatformName } from './platform';
import { win32 } from './win32';

/** The getters leave the code of the other platforms unread until one of them is used. */
export const platforms: Readonly<Record<PlatformName, Platform>> = {
  linux,
  get darwin() {
    return darwin;
  },
  get win32() {
    return win32;
  },
};
