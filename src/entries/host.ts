// heapfs/host: the real disk, copies to and from it, mounts and overlays. Importing it installs the scheme `file`.
import { fileScheme } from '../backends/host/host-file-system';
import { installProvider } from '../engine/file-system/uris/installed-providers';

export { copyIn, copyOut } from '../backends/host/host-copies';
export type { RealPath } from '../backends/host/host-file-system';
export { mount, real } from '../backends/host/mount';
export { newOverlay } from '../backends/host/overlay';
/** @internal */
export { isUntouched, overlayChanges } from '../backends/host/overlay';

installProvider(fileScheme);
