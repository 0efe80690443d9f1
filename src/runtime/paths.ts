export { posix, win32 } from 'node:path';
export { domainToUnicode } from 'node:url';
