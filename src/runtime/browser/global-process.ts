// What the name `process` means inside the browser build, in heapfs and in its libraries. It is never made a global.
import { nextTick } from './timers';

const { userAgent = '' } = (globalThis as { navigator?: { userAgent?: string } }).navigator ?? {};

export { nextTick };
export const platform = /Windows/.test(userAgent) ? 'win32' : /Mac OS X/.test(userAgent) ? 'darwin' : 'linux';
export const env = {};
export const cwd = (): string => '/';

/** Where Node's versions differ, a browser gets the behaviour of this one. */
export const versions = { node: '24', uv: '1.52' };

export function emitWarning(message: string, type = 'Warning', code?: string): void {
  console.warn(`${code ? `[${code}] ` : ''}${type}: ${message}`);
}
