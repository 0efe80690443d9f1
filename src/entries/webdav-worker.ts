// The worker thread of `heapfs/webdav`.
import { serve } from '../providers/remote/worker/serve';
import { connectWebDav } from '../providers/webdav/worker/webdav-backend';

serve(connectWebDav);
