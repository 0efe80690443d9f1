import declare from './imports.mjs';

declare(globalThis.test);
