import { realSystem } from '../../backends/host/real-system';

/** What the host's environment says, before any test has changed it. */
export const atStart = { variables: { ...process.env }, temporary: realSystem().os.tmpdir() };

/** Tells a Node child, which may inherit `heapfs/register`, that its files are in a twin already. */
export const TWIN_VARIABLE = 'HEAPFS_TWIN';
