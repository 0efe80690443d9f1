import * as library from 'path-unified';

export const posix: object = { ...library.posix };
export const win32: object = { ...library.win32 };
// As in Node, `posix.posix` is `posix`. The library has copies there.
for (const each of [posix, win32]) Object.assign(each, { posix, win32 });

// @ts-expect-error -- It has no types.
export { toUnicode as domainToUnicode } from 'punycode/punycode.es6.js';
