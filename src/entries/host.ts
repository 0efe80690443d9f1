// heapfs/host: the real disk, copies to and from it, and mounts. Importing it installs the scheme `file`.
import { fileScheme } from '../file-system/host-file-system';
import { installProvider } from '../file-system/installed-providers';

export { copyIn, copyOut } from '../file-system/host-copies';
export type { RealPath } from '../file-system/host-file-system';
export { mount } from '../file-system/mount';

installProvider(fileScheme);
