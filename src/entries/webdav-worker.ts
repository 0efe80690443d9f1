// The worker thread of `heapfs/webdav`.
import { serve } from '../backends/remote/worker/serve';
import { connectWebDav } from '../backends/webdav/worker/webdav-backend';

serve(connectWebDav);
