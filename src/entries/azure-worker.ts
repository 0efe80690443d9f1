// The worker thread of `heapfs/azure`.
import { connectAzure } from '../providers/azure/worker/azure-backend';
import { serve } from '../providers/remote/worker/serve';

serve(connectAzure);
