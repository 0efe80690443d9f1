// The worker thread of `heapfs/azure`.
import { connectAzure } from '../backends/azure/worker/azure-backend';
import { serve } from '../backends/remote/worker/serve';

serve(connectAzure);
