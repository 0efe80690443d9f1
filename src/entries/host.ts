// heapfs/host: the real disk, copies to and from it, and mounts. Importing it installs the scheme `file`.
import { fileScheme } from '../backends/host/host-file-system';
import { installProvider } from '../engine/file-system/uris/installed-providers';

export { copyIn, copyOut } from '../backends/host/host-copies';
export type { RealPath } from '../backends/host/host-file-system';
export { mount } from '../backends/host/mount';

installProvider(fileScheme);
