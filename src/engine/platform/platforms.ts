import { darwin } from './darwin';
import { linux } from './linux';
import type { Platform, PlatformName } from './platform';
import { win32 } from './win32';

export const platforms: Readonly<Record<PlatformName, Platform>> = { linux, darwin, win32 };
