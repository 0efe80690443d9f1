/* global Deno */
// Deno has no blocks, so here a block's useFileSystem() holds for the whole file.
import * as heapfs from 'heapfs/deno';

export default { ...heapfs, test: Deno.test, describe: (_title, body) => body() };
