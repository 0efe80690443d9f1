// The worker thread of `heapfs/webdav`.
import { serveBackend } from '../backends/remote/worker/session';
import { connectWebDav } from '../backends/webdav/worker/webdav-backend';

serveBackend(connectWebDav);
