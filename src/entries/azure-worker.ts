// The worker thread of `heapfs/azure`.
import { connectAzure } from '../backends/azure/worker/azure-backend';
import { serveBackend } from '../backends/remote/worker/session';

serveBackend(connectAzure);
