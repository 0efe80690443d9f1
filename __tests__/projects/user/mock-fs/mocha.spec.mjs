import declare from './imports.mjs';

declare(globalThis.it);
