import * as probes from './probes.mjs';

globalThis.probes = probes;
